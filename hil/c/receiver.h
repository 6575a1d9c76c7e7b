/* The receiver: bytes in, bytes out, with no heap and no system call. */
#ifndef LNSS_RECEIVER_H
#define LNSS_RECEIVER_H

#include "solver.h"

/* Those of this run, and of one that has not been announced yet. */
#ifndef MAX_EPHEMERIDES
#define MAX_EPHEMERIDES 256
#endif

/* An ephemeris as it came, which is a third of its decoded size. Run 0 marks a free place. */
struct broadcast {
  uint32_t run;
  uint16_t issue;
  uint8_t prn, body[EPHEMERIS_BODY];
};

/* Zero it, then set the id, and the clock if there is one. */
struct receiver {
  unsigned id;
  uint32_t (*nanoseconds)(void);
  uint32_t run;
  struct announcement announced;
  struct broadcast sky[MAX_EPHEMERIDES];
  struct observation latest;
  bool answered;
  struct signal signals[MAX_SIGNALS];
  struct fix fix;
  uint8_t answer[FIX_BYTES];
  /* The length is 0 unless the receiver is a base. */
  uint8_t correction[MAX_CORRECTION_BYTES];
  size_t correction_length;
};

/* Returns true if `answer` is to be sent, after `correction` if there is one. */
bool receive(struct receiver *receiver, const uint8_t *bytes, size_t length);

/* The newest of this run. */
bool find_ephemeris(struct receiver *receiver, unsigned prn, struct ephemeris *out);

#endif
