/* A least-squares receiver with a fault alarm: bytes in, bytes out. */
#ifndef LNSS_RECEIVER_H
#define LNSS_RECEIVER_H

#include "wire.h"

/* Zero it, then set the id. */
struct receiver {
  unsigned id;
  uint32_t run;
  double mask_deg;
  struct ephemeris sky[256];
  struct observation latest;
  bool answered;
  struct fix fix;
  uint8_t answer[FIX_BYTES];
};

/* Returns true if `answer` is to be published. */
bool receive(struct receiver *receiver, const uint8_t *bytes, size_t length);

#endif
