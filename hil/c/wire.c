#include "wire.h"

#include <math.h>
#include <string.h>

uint32_t crc24q(const uint8_t *bytes, size_t length) {
  uint32_t crc = 0;
  for (size_t i = 0; i < length; i++) {
    crc ^= (uint32_t)bytes[i] << 16;
    for (int bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc & 0x800000 ? 0x1864CFB : 0);
  }
  return crc;
}

/* Past the end it reads zeros, and the cursor shows the overrun. */
static uint64_t bits(struct frame *f, unsigned count) {
  uint64_t value = 0;
  for (; count > 0; count--, f->bit++)
    value = value << 1 | (f->bit < f->end ? f->bytes[f->bit / 8] >> (7 - f->bit % 8) & 1 : 0);
  return value;
}

static int64_t signed_bits(struct frame *f, unsigned count) {
  uint64_t sign = (uint64_t)1 << (count - 1);
  return (int64_t)((bits(f, count) ^ sign) - sign);
}

static double f64(struct frame *f) {
  uint64_t raw = bits(f, 64);
  double value;
  memcpy(&value, &raw, sizeof value);
  return value;
}

static float f32(struct frame *f) {
  uint32_t raw = (uint32_t)bits(f, 32);
  float value;
  memcpy(&value, &raw, sizeof value);
  return value;
}

enum drop open_frame(const uint8_t *bytes, size_t length, struct frame *f) {
  if (length < 11) return TRUNCATED;
  *f = (struct frame){.bytes = bytes, .end = 8 * (length - 3)};
  uint64_t version = bits(f, 4);
  f->type = (unsigned)bits(f, 4);
  f->id = (unsigned)bits(f, 8);
  uint64_t stated = bits(f, 16);
  f->run = (uint32_t)bits(f, 32);
  if (length < stated) return TRUNCATED;
  if (length > stated || crc24q(bytes, length) != 0) return CORRUPT;
  return version == 1 ? KEPT : UNKNOWN;
}

bool read_announcement(struct frame *f, struct announcement *a) {
  f->bit += 8 * 18;
  a->mask_deg = f64(f);
  f->bit += 8 * 24; /* the pole's longitude, and the map height with its sigma */
  for (int i = 0; i < 3; i++) a->surveyed[i] = f64(f);
  return f->bit <= f->end;
}

bool read_ephemeris(struct frame *f, struct ephemeris *e) {
  static const unsigned widths[TERMS] = {23, 23, 23, 22, 21, 20, 18, 17, 16, 15, 14, 14, 13, 13, 12};
  e->issue = (unsigned)bits(f, 16);
  e->health = (unsigned)bits(f, 8);
  e->start = signed_bits(f, 40);
  e->length = (unsigned)bits(f, 16);
  for (int i = 0; i < 3; i++) e->middle[i] = (double)signed_bits(f, 32) / 16;
  for (int i = 3; i < 6; i++) e->middle[i] = (double)signed_bits(f, 24) / 1024;
  e->clock_bias = (double)signed_bits(f, 32) / 1e3;
  e->clock_drift = (double)signed_bits(f, 24) / 1e6;
  e->accuracy = (double)bits(f, 16) / 100;
  for (int n = 0; n < TERMS; n++)
    for (int i = 0; i < 3; i++) e->residual[n][i] = (double)signed_bits(f, widths[n]) / 1e3;
  return f->bit <= f->end && e->length > 0;
}

bool read_observation(struct frame *f, struct observation *o) {
  o->epoch = (int32_t)signed_bits(f, 32);
  o->time = signed_bits(f, 64);
  o->lockstep = bits(f, 8) & 1;
  f->bit += 32; /* this device takes no corrections */
  o->count = (unsigned)bits(f, 8);
  o->too_many = o->count > MAX_SIGNALS;
  if (o->too_many) o->count = 0;
  for (unsigned i = 0; i < o->count; i++) {
    o->signals[i].prn = (uint8_t)bits(f, 8);
    o->signals[i].issue = (uint16_t)bits(f, 16);
    o->signals[i].range = f64(f);
    o->signals[i].doppler = f32(f);
    f->bit += 16; /* C/N0 */
    o->signals[i].range_sigma = f32(f);
    o->signals[i].doppler_sigma = f32(f);
  }
  return f->bit <= f->end;
}

static void put(uint8_t **at, uint64_t value, int size) {
  while (size-- > 0) *(*at)++ = (uint8_t)(value >> 8 * size);
}

static void put_f32(uint8_t **at, float value) {
  uint32_t raw;
  memcpy(&raw, &value, sizeof raw);
  put(at, raw, 4);
}

static void put_f64(uint8_t **at, double value) {
  uint64_t raw;
  memcpy(&raw, &value, sizeof raw);
  put(at, raw, 8);
}

static void put_header(uint8_t **at, enum type type, unsigned id, size_t length, uint32_t run) {
  put(at, 0x10 | type, 1);
  put(at, id, 1);
  put(at, length, 2);
  put(at, run, 4);
}

static void put_triangle(uint8_t **at, const double matrix[4][4]) {
  for (int row = 0; row < 4; row++)
    for (int column = row; column < 4; column++) put_f32(at, (float)matrix[row][column]);
}

void clear_fix(struct fix *fix) {
  for (int i = 0; i < 16; i++)
    fix->covariance[i / 4][i % 4] = fix->velocity_covariance[i / 4][i % 4] = NAN;
  for (int i = 0; i < 4; i++) fix->position[i] = fix->velocity[i] = NAN;
  for (int i = 0; i < 5; i++) fix->dop[i] = NAN;
  fix->protection[0] = fix->protection[1] = NAN;
}

void write_fix(unsigned id, uint32_t run, int32_t epoch, const struct fix *fix,
               uint8_t out[FIX_BYTES]) {
  uint8_t *at = out;
  put_header(&at, FIX, id, FIX_BYTES, run);
  put(&at, (uint32_t)epoch, 4);
  put(&at, fix->nanoseconds, 4);
  put(&at, fix->status, 1);
  put(&at, fix->integrity, 1);
  put(&at, 0, 1);
  put(&at, fix->visible, 1);
  put(&at, fix->used, 1);
  for (int i = 0; i < 4; i++) put_f64(&at, fix->position[i]);
  for (int i = 0; i < 4; i++) put_f32(&at, (float)fix->velocity[i]);
  for (int i = 0; i < 5; i++) put_f32(&at, (float)fix->dop[i]);
  put_triangle(&at, fix->covariance);
  put_triangle(&at, fix->velocity_covariance);
  for (int i = 0; i < 2; i++) put_f32(&at, (float)fix->protection[i]);
  for (int i = 0; i < KEPT; i++) put(&at, fix->dropped[i], 4);
  put(&at, 0, 2); /* no sky view, no note */
  put(&at, crc24q(out, FIX_BYTES - 3), 3);
}

size_t write_correction(unsigned id, uint32_t run, const struct observation *o,
                        const double surveyed[3], const struct range_error *errors, unsigned count,
                        uint8_t out[MAX_CORRECTION_BYTES]) {
  uint8_t *at = out;
  size_t length = MAX_CORRECTION_BYTES - 11 * (MAX_SIGNALS - count);
  put_header(&at, CORRECTION, id, length, run);
  put(&at, (uint32_t)o->epoch, 4);
  put(&at, (uint64_t)o->time, 8);
  for (int i = 0; i < 3; i++) put_f64(&at, surveyed[i]);
  put(&at, count, 1);
  for (const struct range_error *e = errors; e < errors + count; e++) {
    put(&at, e->prn, 1);
    put(&at, e->issue, 2);
    put_f32(&at, e->error);
    put_f32(&at, e->sigma);
  }
  put(&at, crc24q(out, length - 3), 3);
  return length;
}

/* Kepler's equation, for the change in eccentric anomaly. */
static void two_body(const double s[6], double t, double out[6]) {
  double r0 = sqrt(s[0] * s[0] + s[1] * s[1] + s[2] * s[2]);
  double a = 1 / (2 / r0 - (s[3] * s[3] + s[4] * s[4] + s[5] * s[5]) / GM);
  double motion = sqrt(GM / (a * a * a));
  double e_cos = 1 - r0 / a, e_sin = (s[0] * s[3] + s[1] * s[4] + s[2] * s[5]) / sqrt(GM * a);
  double d = motion * t, r = r0, sine = 0, cosine = 1, step = 1;
  for (int pass = 0; pass < 20 && fabs(step) > 1e-13; pass++) {
    sine = sin(d);
    cosine = cos(d);
    r = a * (1 - e_cos * cosine + e_sin * sine);
    step = (d - e_cos * sine + e_sin * (1 - cosine) - motion * t) * a / r;
    d -= step;
  }
  double f = 1 - a / r0 * (1 - cosine), g = t - (d - sine) / motion;
  double f_rate = -sqrt(GM * a) * sine / (r * r0), g_rate = 1 - a / r * (1 - cosine);
  for (int i = 0; i < 3; i++) {
    out[i] = f * s[i] + g * s[i + 3];
    out[i + 3] = f_rate * s[i] + g_rate * s[i + 3];
  }
}

void satellite_state(const struct ephemeris *e, double t, double state[6]) {
  double s[6], c = cos(SPIN * t), n = sin(SPIN * t), x = 2 * t / e->length;
  two_body(e->middle, t, s);
  state[0] = c * s[0] + n * s[1];
  state[1] = c * s[1] - n * s[0];
  state[2] = s[2];
  state[3] = c * s[3] + n * s[4] + SPIN * state[1];
  state[4] = c * s[4] - n * s[3] - SPIN * state[0];
  state[5] = s[5];
  double value[TERMS] = {1, x}, slope[TERMS] = {0, 1};
  for (int k = 0; k < TERMS; k++) {
    if (k > 1) {
      value[k] = 2 * x * value[k - 1] - value[k - 2];
      slope[k] = 2 * value[k - 1] + 2 * x * slope[k - 1] - slope[k - 2];
    }
    for (int i = 0; i < 3; i++) {
      state[i] += e->residual[k][i] * value[k];
      state[i + 3] += e->residual[k][i] * slope[k] * 2 / e->length;
    }
  }
}
