"""Maps at their real sizes, and a receiver that carries its own."""

import pytest
from lab import BOARD_JAR, LNSS, QUICK, ROOT

POLAR = "+proj=stere +lat_0=-90 +R=1737400"


def level_map(lab, cells, half):
    corners = f"-a_ullr -{half} {half} {half} -{half}"
    create = f"gdal_create -q -ot Float32 -burn 700 -outsize {cells} {cells} {corners} -a_srs"
    lab.start(create, [POLAR], "map.tif").ends()
    return "--set data.terrain=map.tif"


@pytest.mark.parallel
def test_a_map_of_two_gigabytes_works_in_a_heap_of_256_mb(lab):
    terrain = level_map(lab, 23200, 58000)
    assert (lab.folder / "map.tif").stat().st_size > 2**31
    java = ("java -Xmx256m -jar", ROOT / "target/lnss.jar")
    lab.start(*java, f"horizon {terrain} --out horizon").ends()
    (lab.folder / "map.tif").unlink()
    found = lab.summary("horizon")
    assert found["ground_m"] == 700
    # The dip of a sphere's horizon from 2 m.
    assert abs(found["mean_elevation_deg"] + 0.0869) < 0.001


def test_the_board_jar_uses_the_tile_that_the_rig_cuts(lab):
    options = f"{QUICK} {level_map(lab, 500, 60000)} --set receiver.algorithm=height-aided"
    lab.start(LNSS, f"tile {options} --out tile").ends()
    lab.mosquitto()
    lab.start(
        "java -Xmx16m -jar", BOARD_JAR, f"receiver --broker {lab.url} --map tile/receiver.map"
    )
    lab.rig("board", options).ends()
    assert lab.epochs("board") == lab.in_memory(options)
