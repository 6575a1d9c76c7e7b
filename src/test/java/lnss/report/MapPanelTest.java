package lnss.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.stream.DoubleStream;
import javax.imageio.ImageIO;
import lnss.io.Json;
import org.junit.jupiter.api.Test;

class MapPanelTest {
  private static final int BLUE = 0x27408b;
  private static final int RED = 0x8e1424;

  private final Page page = new Page("", "");

  private MapPanel map(boolean highIsGood) {
    return new MapPanel(page, "HDOP", 10, new double[] {2, 3.5}, highIsGood);
  }

  @Test
  void goodIsBlueWhicheverWayTheFigureRunsAndAnOutageIsBlack() {
    assertThat(DoubleStream.of(1.9, 3.5, Double.NaN).mapToObj(map(false)::colour))
        .containsExactly(BLUE, RED, 0);
    assertThat(DoubleStream.of(1.9, 3.5).mapToObj(map(true)::colour)).containsExactly(RED, BLUE);
  }

  @Test
  void theLegendAndTheRouteHaveTheColoursOfTheirBands() {
    MapPanel map = map(false);
    map.route(List.of(new double[] {0.25, 0.5, 9}, new double[] {1, 0, Double.NaN}));
    Json panel = page.model().objects("panels").get(0);
    assertThat(panel.get("legend"))
        .isEqualTo(
            List.of(
                List.of("< 2", "#27408b"),
                List.of("< 3.5", String.format("#%06x", map.colour(2))),
                List.of("≥ 3.5", "#8e1424")));
    assertThat(panel.get("route"))
        .isEqualTo(List.of(List.of(0.25, 0.5, "#8e1424"), List.of(1.0, 0.0, "#000000")));
  }

  @Test
  void thePictureRunsRowByRowAndShadowLeavesAQuarterOfTheColour() throws IOException {
    String address =
        MapPanel.picture(2, new double[] {1, 0, Double.NaN, 1}, k -> k == 3 ? 0x0000ff : 0x804020);
    assertThat(address).startsWith("data:image/png;base64,");
    BufferedImage image =
        ImageIO.read(
            new ByteArrayInputStream(
                Base64.getDecoder().decode(address.substring(address.indexOf(',') + 1))));
    assertThat(
            Arrays.stream(image.getRGB(0, 0, 2, 2, null, 0, 2))
                .map(pixel -> pixel & 0xffffff)
                .toArray())
        .containsExactly(0x804020, 0x201008, 0x804020, 0x0000ff);
  }
}
