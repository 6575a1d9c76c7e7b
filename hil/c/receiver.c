#include "receiver.h"

#include <math.h>
#include <string.h>

#define MOON_RADIUS 1737400.0
#define DEGREE 0.017453292519943295

enum status { FIXED, TOO_FEW_SATELLITES, SINGULAR_GEOMETRY, NO_CONVERGENCE };
enum integrity { UNCHECKED, PASSED, EXCLUDED, ALERT, UNAVAILABLE };

struct signal {
  double position[3], range, weight;
  /* From the last iteration: the row of the design matrix, and the residual. */
  double row[4], residual;
};

static double dot(const double *a, const double *b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* The inverse of the normal matrix, by Gauss-Jordan elimination in place. */
static bool cofactors(const struct signal *s, unsigned count, bool weighted, double q[4][4]) {
  memset(q, 0, 16 * sizeof(double));
  for (unsigned k = 0; k < count; k++)
    for (int i = 0; i < 16; i++)
      q[i / 4][i % 4] += (weighted ? s[k].weight : 1) * s[k].row[i / 4] * s[k].row[i % 4];
  for (int p = 0; p < 4; p++) {
    double pivot = q[p][p];
    if (!(pivot > 1e-9)) return false;
    q[p][p] = 1;
    for (int j = 0; j < 4; j++) q[p][j] /= pivot;
    for (int i = 0; i < 4; i++) {
      if (i == p) continue;
      double factor = q[i][p];
      q[i][p] = 0;
      for (int j = 0; j < 4; j++) q[i][j] -= factor * q[p][j];
    }
  }
  return true;
}

static enum status iterate(struct signal *s, unsigned count, double x[4]) {
  if (count < 4) return TOO_FEW_SATELLITES;
  for (int pass = 0; pass < 20; pass++) {
    double q[4][4], step[4] = {0};
    for (struct signal *k = s; k < s + count; k++) {
      const double *p = k->position;
      double turn = SPIN * (k->range - x[3]) / LIGHT;
      double line[3] = {p[0] + turn * p[1] - x[0], p[1] - turn * p[0] - x[1], p[2] - x[2]};
      double distance = sqrt(dot(line, line));
      for (int i = 0; i < 4; i++) k->row[i] = i < 3 ? -line[i] / distance : 1;
      k->residual = k->range - distance - x[3];
    }
    if (!cofactors(s, count, true, q)) return SINGULAR_GEOMETRY;
    for (struct signal *k = s; k < s + count; k++)
      for (int i = 0; i < 4; i++) step[i] += (dot(q[i], k->row) + q[i][3]) * k->weight * k->residual;
    for (int i = 0; i < 4; i++) x[i] += step[i];
    if (dot(step, step) + step[3] * step[3] < 1e-6) return FIXED;
  }
  return NO_CONVERGENCE;
}

static unsigned gather(const struct receiver *r, struct signal *out) {
  unsigned count = 0;
  for (unsigned k = 0; k < r->latest.count; k++) {
    const struct ephemeris *e = &r->sky[r->latest.signals[k].prn];
    double range = r->latest.signals[k].range, sigma = r->latest.signals[k].sigma, state[6];
    if (e->run != r->run || e->health != 0) continue;
    double t = (double)(r->latest.time - e->start * 1000000000) / 1e9 - e->length / 2.0;
    if (fabs(t) > e->length / 2.0) continue;
    t -= range / LIGHT;
    double clock = e->clock_bias + e->clock_drift * t;
    satellite_state(e, t - clock / LIGHT, state);
    memcpy(out[count].position, state, sizeof out->position);
    out[count].range = range + clock - 2 * dot(state, state + 3) / LIGHT;
    out[count++].weight = 1 / (sigma * sigma + e->accuracy * e->accuracy);
  }
  return count;
}

/* DOP, and a chi-square test with a false alarm rate near 1e-5 (Wilson and Hilferty's form). */
static void assess(const struct signal *s, unsigned count, const double up[3], struct fix *fix) {
  double q[4][4], vertical = 0, misfit = 0;
  if (!cofactors(s, count, false, q)) return;
  for (int i = 0; i < 3; i++) vertical += up[i] * dot(q[i], up);
  double all = q[0][0] + q[1][1] + q[2][2];
  double squares[5] = {all - vertical, vertical, all, q[3][3], all + q[3][3]};
  for (int i = 0; i < 5; i++) fix->dop[i] = sqrt(squares[i]);
  for (unsigned k = 0; k < count; k++) misfit += s[k].weight * s[k].residual * s[k].residual;
  fix->integrity = UNAVAILABLE;
  if (count == 4) return;
  double spare = count - 4, spread = 2 / (9 * spare);
  fix->integrity = misfit > spare * pow(1 - spread + 4.265 * sqrt(spread), 3) ? ALERT : PASSED;
}

/* Every epoch starts cold, from the ground below the satellites. */
static void solve(struct receiver *r, struct fix *fix) {
  struct signal s[MAX_SIGNALS];
  unsigned count = gather(r, s), kept = 0;
  double x[4] = {0}, up[3];
  for (unsigned k = 0; k < 3 * count; k++) x[k % 3] += s[k / 3].position[k % 3];
  double scale = MOON_RADIUS / sqrt(dot(x, x));
  for (int i = 0; i < 3; i++) x[i] *= scale;
  fix->status = iterate(s, count, x);
  if (fix->status == FIXED) {
    for (int i = 0; i < 3; i++) up[i] = x[i] / sqrt(dot(x, x));
    for (unsigned k = 0; k < count; k++)
      if (-dot(s[k].row, up) >= sin(r->mask_deg * DEGREE)) s[kept++] = s[k];
    count = kept;
    fix->status = iterate(s, count, x);
  }
  fix->visible = count;
  fix->used = fix->status == FIXED ? count : 0;
  fix->integrity = UNCHECKED;
  for (int i = 0; i < 4; i++) fix->position[i] = fix->used ? x[i] : NAN;
  for (int i = 0; i < 5; i++) fix->dop[i] = NAN;
  if (fix->used) assess(s, count, up, fix);
}

static enum drop take(struct receiver *r, struct frame *f) {
  if (f->type == EPHEMERIS) {
    struct ephemeris fresh, *old = &r->sky[f->id];
    if (!read_ephemeris(f, &fresh)) return CORRUPT;
    if (old->run == fresh.run && (int16_t)(fresh.issue - old->issue) <= 0)
      return fresh.issue == old->issue ? REPEATED : STALE;
    *old = fresh;
  } else if (f->type == ANNOUNCEMENT && f->id == r->id) {
    if (f->run == r->run) return REPEATED;
    if (!read_mask(f, &r->mask_deg)) return CORRUPT;
    r->run = f->run;
    r->latest.epoch = -1;
    r->answered = true;
    memset(&r->fix, 0, sizeof r->fix);
  } else if (f->type == OBSERVATION && f->id == r->id) {
    struct observation fresh;
    if (!read_observation(f, &fresh)) return CORRUPT;
    if (f->run != r->run || fresh.epoch < r->latest.epoch) return STALE;
    if (fresh.epoch == r->latest.epoch) return REPEATED;
    r->latest = fresh;
    r->answered = false;
  } else {
    return UNKNOWN;
  }
  return KEPT;
}

static bool must_wait(const struct receiver *r) {
  for (unsigned k = 0; k < r->latest.count && r->latest.lockstep; k++) {
    const struct ephemeris *e = &r->sky[r->latest.signals[k].prn];
    if (e->run != r->run || (int16_t)(e->issue - r->latest.signals[k].issue) < 0) return true;
  }
  return false;
}

bool receive(struct receiver *r, const uint8_t *bytes, size_t length) {
  struct frame f = {0};
  if (length == 0) return false;
  enum drop drop = open_frame(bytes, length, &f);
  if (drop == KEPT) drop = take(r, &f);
  if (drop != KEPT) r->fix.dropped[drop]++;
  if (r->answered) return drop == REPEATED && f.type == OBSERVATION;
  if (r->run == 0 || must_wait(r)) return false;
  solve(r, &r->fix);
  write_fix(r->id, r->run, r->latest.epoch, &r->fix, r->answer);
  r->answered = true;
  return true;
}
