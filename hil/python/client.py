"""The MQTT side of the examples. A password, if needed, comes from LNSS_MQTT_PASSWORD."""

import argparse
import contextlib
import os
import socket
import sys
from collections.abc import Callable
from typing import Any

from paho.mqtt.client import Client, MQTTMessage
from paho.mqtt.enums import CallbackAPIVersion


def serve(topics: list[str], reply_topic: str, reply: Callable[[bytes], bytes | None]) -> None:
    """Subscribes to the topics, and publishes each reply, until stopped."""
    parser = argparse.ArgumentParser()
    parser.add_argument("host")
    parser.add_argument("port", type=int)
    parser.add_argument("prefix", nargs="?", default="lnss")
    where = parser.parse_args()
    client = Client(CallbackAPIVersion.VERSION2)

    def connected(_client: Client, _data: Any, _flags: Any, reason: Any, _properties: Any) -> None:
        if reason.is_failure:
            sys.exit(f"the broker refused us: {reason}")
        if isinstance(connection := client.socket(), socket.socket):
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        client.subscribe([(f"{where.prefix}/{topic}", 0) for topic in topics])

    def arrived(_client: Client, _data: Any, message: MQTTMessage) -> None:
        if answer := reply(bytes(message.payload)):
            client.publish(f"{where.prefix}/{reply_topic}", answer)

    client.on_connect, client.on_message = connected, arrived
    if password := os.environ.get("LNSS_MQTT_PASSWORD"):
        client.username_pw_set("lnss", password)
    client.reconnect_delay_set(1, 1)
    client.connect_async(where.host, where.port, keepalive=10)
    with contextlib.suppress(KeyboardInterrupt):
        client.loop_forever(retry_first_connection=True)
