/* Usage: device HOST PORT [PREFIX]. A password, if needed, comes from LNSS_MQTT_PASSWORD. */
#include <mosquitto.h>
#include <stdio.h>
#include <stdlib.h>
#include <threads.h>

#include "receiver.h"

static struct receiver receiver;
static const char *prefix = "lnss";

static const char *topic(const char *name) {
  static char text[600];
  snprintf(text, sizeof text, "%s/%s", prefix, name);
  return text;
}

static void connected(struct mosquitto *client, void *context, int refusal) {
  (void)context;
  if (refusal) {
    fprintf(stderr, "device: %s\n", mosquitto_connack_string(refusal));
    exit(3);
  }
  mosquitto_subscribe(client, NULL, topic("run/0"), 0);
  mosquitto_subscribe(client, NULL, topic("ephemeris/+"), 0);
  mosquitto_subscribe(client, NULL, topic("observation/0"), 0);
}

static void arrived(struct mosquitto *client, void *context, const struct mosquitto_message *m) {
  (void)context;
  if (!receive(&receiver, m->payload, (size_t)m->payloadlen)) return;
  int length = (int)receiver.correction_length;
  if (length > 0)
    mosquitto_publish(client, NULL, topic("correction/0"), length, receiver.correction, 0, false);
  mosquitto_publish(client, NULL, topic("fix/0"), FIX_BYTES, receiver.answer, 0, false);
}

int main(int count, char **arguments) {
  if (count < 3) {
    fputs("usage: device HOST PORT [PREFIX]\n", stderr);
    return 2;
  }
  if (count > 3) prefix = arguments[3];
  mosquitto_lib_init();
  struct mosquitto *client = mosquitto_new(NULL, true, NULL);
  const char *password = getenv("LNSS_MQTT_PASSWORD");
  if (password) mosquitto_username_pw_set(client, "lnss", password);
  mosquitto_int_option(client, MOSQ_OPT_TCP_NODELAY, 1);
  mosquitto_connect_callback_set(client, connected);
  mosquitto_message_callback_set(client, arrived);
  for (;;) {
    if (mosquitto_connect(client, arguments[1], atoi(arguments[2]), 10) == MOSQ_ERR_SUCCESS)
      mosquitto_loop_forever(client, -1, 1);
    thrd_sleep(&(struct timespec){.tv_nsec = 200000000}, NULL);
  }
}
