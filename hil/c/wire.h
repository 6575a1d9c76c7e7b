/* The messages of docs/protocol.md. Nothing here allocates. */
#ifndef LNSS_WIRE_H
#define LNSS_WIRE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifndef MAX_SIGNALS
#define MAX_SIGNALS 128
#endif
#define EPHEMERIS_BODY 139
#define TERMS 15
#define FIX_BYTES 202
#define MAX_CORRECTION_BYTES (48 + 11 * MAX_SIGNALS)
#define GM 4902.79996708864e9
#define SPIN 2.6616995e-6
#define LIGHT 299792458.0
#define WAVELENGTH (LIGHT / 2492.028e6)

enum type { ANNOUNCEMENT = 1, EPHEMERIS = 3, OBSERVATION = 4, FIX = 5, CORRECTION = 6 };
enum drop { TRUNCATED, CORRUPT, REPEATED, STALE, UNKNOWN, KEPT };

/* A checked frame, and a cursor in its body. */
struct frame {
  unsigned type, id;
  uint32_t run;
  const uint8_t *bytes;
  size_t bit, end;
};

/* The surveyed position is NaN unless the receiver is a base. */
struct announcement {
  double mask_deg, surveyed[3];
};

struct ephemeris {
  unsigned issue, health, length;
  int64_t start;
  double middle[6], clock_bias, clock_drift, accuracy, residual[TERMS][3];
};

struct observation {
  int32_t epoch;
  int64_t time;
  bool lockstep;
  /* There may be more than fit; then none is kept. */
  bool too_many;
  unsigned count;
  struct {
    double range;
    float doppler, range_sigma, doppler_sigma;
    uint16_t issue;
    uint8_t prn;
  } signals[MAX_SIGNALS];
};

struct fix {
  unsigned status, integrity, visible, used;
  double position[4], velocity[4], dop[5];
  double covariance[4][4], velocity_covariance[4][4];
  double protection[2]; /* horizontal, vertical */
  uint32_t nanoseconds, dropped[KEPT];
};

/* A base's range error for one satellite, less the mean of them all. */
struct range_error {
  float error, sigma;
  uint16_t issue;
  uint8_t prn;
};

/* Sets every number of the solution to NaN. */
void clear_fix(struct fix *fix);

uint32_t crc24q(const uint8_t *bytes, size_t length);
enum drop open_frame(const uint8_t *bytes, size_t length, struct frame *frame);

/* Each returns false if the body is too short. */
bool read_announcement(struct frame *frame, struct announcement *out);
bool read_ephemeris(struct frame *frame, struct ephemeris *out);
bool read_observation(struct frame *frame, struct observation *out);

void write_fix(unsigned id, uint32_t run, int32_t epoch, const struct fix *fix,
               uint8_t out[FIX_BYTES]);

/* Returns the length of the message. */
size_t write_correction(unsigned id, uint32_t run, const struct observation *observation,
                        const double surveyed[3], const struct range_error *errors, unsigned count,
                        uint8_t out[MAX_CORRECTION_BYTES]);

/* Moon-fixed position and velocity, t seconds from the middle of the arc. */
void satellite_state(const struct ephemeris *ephemeris, double t, double state[6]);

#endif
