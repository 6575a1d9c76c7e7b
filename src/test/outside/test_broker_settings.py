"""Brokers as users have them."""

import contextlib
import signal
import socket
import threading

import pytest
from lab import BOARD, LNSS, QUICK, free_port

OPEN = "allow_anonymous true\nset_tcp_nodelay true\n"


def certify(lab, name, key="-newkey rsa:2048", signer="-CA ca.pem -CAkey ca.key", host=""):
    more = f"-addext subjectAltName=DNS:{host}" if host else ""
    lab.start(
        f"openssl req -x509 {key} -nodes -keyout {name}.key -out {name}.pem -days 2",
        f"-subj /CN={name} {signer} {more}",
    ).ends()


def test_client_certificates_and_a_name_with_an_underscore(lab):
    certify(lab, "ca", signer="")
    certify(lab, "broker", host="mqtt_broker")
    certify(lab, "rig")
    certify(lab, "board", key="-newkey ec -pkeyopt ec_paramgen_curve:P-256")
    certify(lab, "stranger", signer="")
    for name in ["rig", "board"]:
        lab.start(f"openssl pkey -in {name}.key -traditional -out {name}.old").ends()
    lab.start("openssl pkey -in rig.key -aes128 -passout pass:abcd -out locked.key").ends()
    (lab.folder / "hosts").write_text("127.0.0.1 mqtt_broker other_name\n")
    tls = "cafile ca.pem\ncertfile broker.pem\nkeyfile broker.key\nrequire_certificate true"
    lab.mosquitto(OPEN + tls)
    env = {"JDK_JAVA_OPTIONS": "-Djdk.net.hosts.file=hosts"}
    broker = f"--broker ssl://mqtt_broker:{lab.port} --ca-file ca.pem"

    def run(more):
        return lab.start(LNSS, f"run {QUICK} --receiver external --force --out run", more, env=env)

    own = "--cert-file rig.pem --key-file"
    assert "demands a client certificate" in run(broker).ends(3)
    assert "demands a client certificate" in lab.start(BOARD, broker, env=env).ends(3)
    stranger = f"{broker} --cert-file stranger.pem --key-file stranger.key"
    assert "did not accept this client's certificate" in run(stranger).ends(3)
    certify(lab, "long", key="-newkey ed448")
    assert "is an Ed448 key" in run(f"{broker} --cert-file long.pem --key-file long.key").ends(2)
    certify(lab, "odd", key="-newkey ec -pkeyopt ec_paramgen_curve:brainpoolP256r1")
    assert "cannot use" in run(f"{broker} --cert-file odd.pem --key-file odd.key").ends(2)
    assert "has a passphrase" in run(f"{broker} {own} locked.key").ends(2)
    assert "is not the key of" in run(f"{broker} {own} stranger.key").ends(2)
    other = broker.replace("mqtt_broker", "other_name")
    assert "certificate was not accepted" in run(f"{other} {own} rig.key").ends(3)
    lab.start(BOARD, broker, "--cert-file board.pem --key-file board.old", env=env)
    for key in ["rig.key", "rig.old"]:
        run(f"{broker} {own} {key}").ends()
        assert lab.summary("run")["fixes"] == 721


@pytest.mark.parametrize(
    "key",
    [
        "ed25519",
        "rsa-pss",
        "rsa-pss -pkeyopt rsa_pss_keygen_md:sha384 -pkeyopt rsa_pss_keygen_mgf1_md:sha384"
        " -pkeyopt rsa_pss_keygen_saltlen:48",
        "ec -pkeyopt ec_paramgen_curve:P-521",
    ],
)
def test_each_kind_of_client_key_that_mosquitto_takes(lab, key):
    certify(lab, "ca", key=f"-newkey {key}", signer="")
    certify(lab, "broker", host="localhost")
    for name in ("board", "other"):
        certify(lab, name, key=f"-newkey {key}")
    tls = "cafile ca.pem\ncertfile broker.pem\nkeyfile broker.key\nrequire_certificate true"
    lab.mosquitto(OPEN + tls)
    broker = f"--broker ssl://localhost:{lab.port} --ca-file ca.pem --cert-file board.pem"
    assert "is not the key of" in lab.start(BOARD, broker, "--key-file other.key").ends(2)
    short = "--set duration=1min --key-file board.key"
    lab.start(LNSS, f"run {QUICK} {broker} {short} --out run").ends()
    assert lab.summary("run")["fixes"] == 7


@pytest.mark.parametrize(
    "setting,cause",
    [
        ("retain_available false", "retain_available must be true"),
        ("max_qos 0", "max_qos must be 1"),
        ("acl_file acl", "the broker drops its messages"),
    ],
)
def test_a_setting_that_is_in_the_way_is_named(lab, setting, cause):
    (lab.folder / "acl").write_text("topic write lnss/#\n")
    lab.mosquitto(OPEN + setting)
    rig = lab.start(LNSS, f"run {QUICK} --broker {lab.url} --set rig.device_timeout=2s --out run")
    assert cause in rig.ends(3)


@contextlib.contextmanager
def serving(port, handle):
    """Each connection gets a thread."""

    def guarded(connection):
        with connection, contextlib.suppress(OSError, IndexError):
            handle(connection)

    def accept():
        with contextlib.suppress(OSError):
            while True:
                threading.Thread(target=guarded, args=[server.accept()[0]], daemon=True).start()

    with socket.create_server(("127.0.0.1", port)) as server:
        threading.Thread(target=accept, daemon=True).start()
        yield


def test_a_refused_subscription_is_named(lab):
    def refuse(connection):
        """Mosquitto's ACL file grants every subscription; other brokers answer 0x80."""
        connection.recv(4096)
        connection.sendall(bytes([0x20, 2, 0, 0]))
        request = connection.recv(4096)
        filters = request.count(b"lnss/")
        connection.sendall(bytes([0x90, 2 + filters, request[2], request[3], *[0x80] * filters]))
        connection.recv(4096)

    with serving(lab.port, refuse):
        assert "refused the subscription to lnss/run/0" in lab.start(
            BOARD, f"--broker {lab.url}"
        ).ends(3)
        assert "refused the subscription" in lab.rig("run", QUICK).ends(3)


@pytest.mark.parametrize("timeout", ["2s", "20s"])
def test_a_frozen_broker_is_blamed_and_not_the_device(lab, timeout):
    broker = lab.mosquitto()
    lab.start(BOARD, f"--broker {lab.url}")
    rig = lab.rig("run", f"{QUICK} --set duration=30d --set rig.device_timeout={timeout}")
    lab.await_fixes()
    broker.popen.send_signal(signal.SIGSTOP)
    assert f"did not come back within {timeout}: it takes connections but does not" in rig.ends(3)


def test_the_rig_reconnects_when_its_connection_is_cut_in_silence(lab):
    lab.mosquitto()
    lab.start(BOARD, f"--broker {lab.url}")
    cuts = []

    def relay(near):
        born = len(cuts)

        def carry(source, sink):
            sink.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            with contextlib.suppress(OSError):
                while piece := source.recv(65536):
                    if len(cuts) == born:
                        sink.sendall(piece)

        with socket.create_connection(("127.0.0.1", lab.port)) as far:
            threading.Thread(target=carry, args=[far, near], daemon=True).start()
            carry(near, far)

    port = free_port()
    options = f"{QUICK} --set duration=1d"
    with serving(port, relay):
        rig = lab.start(
            LNSS, f"run {options} --receiver external --broker tcp://127.0.0.1:{port} --out run"
        )
        lab.await_fixes()
        cuts.append("now")
        assert "waiting for" in rig.ends()
    assert lab.epochs("run") == lab.in_memory(options)
