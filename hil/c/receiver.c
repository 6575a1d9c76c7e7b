#include "receiver.h"

#include <math.h>
#include <string.h>

/* Run 0 finds a free place. */
static struct broadcast *find(struct receiver *r, uint32_t run, unsigned prn) {
  for (struct broadcast *b = r->sky; b < r->sky + MAX_EPHEMERIDES; b++)
    if (b->run == run && (run == 0 || b->prn == prn)) return b;
  return NULL;
}

/* When all places are taken, one of another run gives way. */
static struct broadcast *make_room(struct receiver *r) {
  struct broadcast *place = find(r, 0, 0);
  for (struct broadcast *b = r->sky; !place && b < r->sky + MAX_EPHEMERIDES; b++)
    if (b->run != r->run) place = b;
  return place;
}

bool find_ephemeris(struct receiver *r, unsigned prn, struct ephemeris *out) {
  const struct broadcast *b = find(r, r->run, prn);
  return b && read_ephemeris(&(struct frame){.bytes = b->body, .end = 8 * EPHEMERIS_BODY}, out);
}

static enum drop take_ephemeris(struct receiver *r, struct frame *f) {
  struct ephemeris fresh;
  const uint8_t *body = f->bytes + f->bit / 8;
  if (f->run == 0 || !read_ephemeris(f, &fresh)) return CORRUPT;
  struct broadcast *b = find(r, f->run, f->id);
  if (b && (int16_t)(fresh.issue - b->issue) <= 0) return fresh.issue == b->issue ? REPEATED : STALE;
  if (!b) b = make_room(r);
  if (b) {
    *b = (struct broadcast){f->run, (uint16_t)fresh.issue, (uint8_t)f->id, {0}};
    memcpy(b->body, body, EPHEMERIS_BODY);
  }
  return KEPT;
}

static enum drop take_announcement(struct receiver *r, struct frame *f) {
  struct announcement fresh;
  if (f->run == r->run) return REPEATED;
  if (!read_announcement(f, &fresh)) return CORRUPT;
  r->run = f->run;
  r->announced = fresh;
  r->correction_length = 0;
  r->latest.epoch = -1;
  r->answered = true;
  memset(&r->fix, 0, sizeof r->fix);
  for (struct broadcast *b = r->sky; b < r->sky + MAX_EPHEMERIDES; b++)
    if (b->run != r->run) b->run = 0;
  return KEPT;
}

static enum drop take_observation(struct receiver *r, struct frame *f) {
  struct observation fresh;
  if (!read_observation(f, &fresh)) return CORRUPT;
  if (f->run != r->run || fresh.epoch < r->latest.epoch) return STALE;
  if (fresh.epoch == r->latest.epoch) return REPEATED;
  r->latest = fresh;
  r->answered = false;
  return KEPT;
}

static enum drop take(struct receiver *r, struct frame *f) {
  if (f->type == EPHEMERIS) return take_ephemeris(r, f);
  if (f->type == ANNOUNCEMENT && f->id == r->id) return take_announcement(r, f);
  if (f->type == OBSERVATION && f->id == r->id) return take_observation(r, f);
  /* On a line, a rover is sent the corrections that it does not use. */
  return f->type == CORRECTION ? KEPT : UNKNOWN;
}

/* There is no use in waiting for an ephemeris that has no room. */
static bool must_wait(struct receiver *r) {
  for (unsigned k = 0; k < r->latest.count && r->latest.lockstep; k++) {
    const struct broadcast *b = find(r, r->run, r->latest.signals[k].prn);
    if (b ? (int16_t)(b->issue - r->latest.signals[k].issue) < 0 : make_room(r) != NULL) return true;
  }
  return false;
}

/* Corrects each signal that has a healthy, valid ephemeris. */
static unsigned gather(struct receiver *r) {
  struct signal *out = r->signals;
  for (unsigned k = 0; k < r->latest.count; k++) {
    struct ephemeris e;
    double range = r->latest.signals[k].range, s[6];
    if (!find_ephemeris(r, r->latest.signals[k].prn, &e) || e.health != 0) continue;
    double t = (double)(r->latest.time - e.start * 1000000000) / 1e9 - e.length / 2.0;
    if (fabs(t) > e.length / 2.0) continue;
    t -= range / LIGHT;
    double clock = e.clock_bias + e.clock_drift * t;
    satellite_state(&e, t - clock / LIGHT, s);
    memcpy(out->position, s, sizeof out->position);
    memcpy(out->velocity, s + 3, sizeof out->velocity);
    double inertial[3] = {s[3] - SPIN * s[1], s[4] + SPIN * s[0], s[5]};
    double noise = r->latest.signals[k].range_sigma;
    double rate_noise = WAVELENGTH * r->latest.signals[k].doppler_sigma;
    out->range = range + clock - 2 / LIGHT * dot(s, s + 3);
    out->rate = -WAVELENGTH * r->latest.signals[k].doppler + e.clock_drift -
                2 / LIGHT * (dot(inertial, inertial) - GM / sqrt(dot(s, s)));
    out->range_weight = 1 / (noise * noise + e.accuracy * e.accuracy);
    out->rate_weight = 1 / (rate_noise * rate_noise);
    out->label = (struct range_error){0, (float)noise, (uint16_t)e.issue, r->latest.signals[k].prn};
    out++;
  }
  return (unsigned)(out - r->signals);
}

static void correct(struct receiver *r, unsigned count) {
  struct range_error errors[MAX_SIGNALS];
  unsigned kept = measure_errors(r->signals, count, &r->announced, errors);
  r->correction_length =
      write_correction(r->id, r->run, &r->latest, r->announced.surveyed, errors, kept, r->correction);
}

bool receive(struct receiver *r, const uint8_t *bytes, size_t length) {
  struct frame f = {0};
  if (length == 0) return false;
  uint32_t arrival = r->nanoseconds ? r->nanoseconds() : 0;
  enum drop drop = open_frame(bytes, length, &f);
  if (drop == KEPT) drop = take(r, &f);
  if (drop != KEPT) r->fix.dropped[drop]++;
  if (r->answered) return drop == REPEATED && f.type == OBSERVATION;
  if (r->run == 0 || must_wait(r)) return false;
  unsigned count = gather(r);
  if (!isnan(r->announced.surveyed[0])) correct(r, count);
  solve(r->signals, count, r->announced.mask_deg, &r->fix);
  if (r->latest.too_many) r->fix.status = FAILED;
  r->fix.nanoseconds = r->nanoseconds ? r->nanoseconds() - arrival : 0;
  write_fix(r->id, r->run, r->latest.epoch, &r->fix, r->answer);
  r->answered = true;
  return true;
}
