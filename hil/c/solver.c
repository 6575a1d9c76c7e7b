#include "solver.h"

#include <math.h>
#include <string.h>

#define MOON_RADIUS 1737400.0
#define DEGREE 0.017453292519943295

/* The heights that a user may have, with a margin for the error of a fix. */
#define LOWEST -30e3
#define HIGHEST 550e3

/* Four ranges fit two positions. In a geometry this poor, both may be near the Moon. */
#define DOUBTFUL_GDOP 60

/* Normal quantiles: for 1e-5 false alarms, and for a risk of 1e-7 shared by the two levels. */
#define ALARM_SIGMAS 4.265
#define RISK_SIGMAS 5.45

double dot(const double *a, const double *b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

/* The inverse of the normal matrix, by Gauss-Jordan elimination in place. */
static bool cofactors(const struct signal *s, unsigned count, double q[4][4]) {
  memset(q, 0, 16 * sizeof(double));
  for (const struct signal *k = s; k < s + count; k++)
    for (int i = 0; i < 4; i++) {
      double weighted = k->weight * k->row[i];
      for (int j = i; j < 4; j++) q[j][i] = q[i][j] += weighted * k->row[j];
    }
  double least = 1e-9 * q[3][3];
  for (int p = 0; p < 4; p++) {
    if (!(q[p][p] > least)) return false;
    double inverse = 1 / q[p][p];
    q[p][p] = 1;
    for (int j = 0; j < 4; j++) q[p][j] *= inverse;
    for (int i = 0; i < 4; i++) {
      if (i == p) continue;
      double factor = q[i][p];
      q[i][p] = 0;
      for (int j = 0; j < 4; j++) q[i][j] -= factor * q[p][j];
    }
  }
  return true;
}

/* The change that best explains the residuals, and its covariance. */
static bool adjust(const struct signal *s, unsigned count, double step[4], double q[4][4]) {
  double sums[4] = {0};
  if (!cofactors(s, count, q)) return false;
  for (const struct signal *k = s; k < s + count; k++)
    for (int i = 0; i < 4; i++) sums[i] += k->row[i] * k->weight * k->residual;
  for (int i = 0; i < 4; i++) step[i] = dot(q[i], sums) + q[i][3] * sums[3];
  return true;
}

/* Sets a signal's row, and its range less the distance from x. The Moon turns during its flight. */
static void aim(struct signal *k, const double x[3], double flight_metres) {
  const double *p = k->position;
  double turn = SPIN / LIGHT * flight_metres;
  double line[3] = {p[0] + turn * p[1] - x[0], p[1] - turn * p[0] - x[1], p[2] - x[2]};
  double distance = sqrt(dot(line, line)), inverse = 1 / distance;
  for (int i = 0; i < 4; i++) k->row[i] = i < 3 ? -line[i] * inverse : 1;
  k->residual = k->range - distance;
}

static enum status locate(struct signal *s, unsigned count, double x[4], double q[4][4]) {
  if (count < 4) return TOO_FEW_SATELLITES;
  for (int pass = 0; pass < 20; pass++) {
    double step[4];
    for (struct signal *k = s; k < s + count; k++) {
      aim(k, x, k->range - x[3]);
      k->residual -= x[3];
      k->weight = k->range_weight;
    }
    if (!adjust(s, count, step, q)) return SINGULAR_GEOMETRY;
    for (int i = 0; i < 4; i++) x[i] += step[i];
    if (dot(step, step) + step[3] * step[3] < 1e-4) return FIXED;
  }
  return NO_CONVERGENCE;
}

/* The horizontal and vertical variance in a covariance. */
static void split(double q[4][4], const double up[3], double parts[2]) {
  parts[1] = 0;
  for (int i = 0; i < 3; i++) parts[1] += up[i] * dot(q[i], up);
  parts[0] = q[0][0] + q[1][1] + q[2][2] - parts[1];
}

/*
 * A chi-square test, with Wilson and Hilferty's threshold. While it passes, a faulty satellite moves
 * the fix by at most its slope times the threshold's root from the fix without it, whose noise is
 * added. Source of the test: Brown (1992), A Baseline GPS RAIM Scheme and a Note on the Equivalence
 * of Three RAIM Methods, Navigation 39(3).
 */
static void monitor(const struct signal *s, unsigned count, const double up[3], struct fix *fix) {
  double misfit = 0, slopes[2] = {0}, variances[2];
  fix->integrity = UNAVAILABLE;
  if (count == 4) return;
  double spare = count - 4, spread = 2 / (9 * spare);
  double root = 1 - spread + ALARM_SIGMAS * sqrt(spread), threshold = spare * root * root * root;
  for (const struct signal *k = s; k < s + count; k++) {
    double gain[4];
    misfit += k->range_weight * k->residual * k->residual;
    for (int i = 0; i < 4; i++) gain[i] = dot(fix->covariance[i], k->row) + fix->covariance[i][3];
    double seen = fmax(1e-12, 1 / k->range_weight - dot(gain, k->row) - gain[3]);
    double vertical = dot(gain, up) * dot(gain, up);
    slopes[0] = fmax(slopes[0], (dot(gain, gain) - vertical) / seen);
    slopes[1] = fmax(slopes[1], vertical / seen);
  }
  fix->integrity = misfit > threshold ? ALERT : PASSED;
  split(fix->covariance, up, variances);
  for (int i = 0; i < 2 && fix->integrity == PASSED; i++)
    fix->protection[i] = sqrt(slopes[i] * threshold) + RISK_SIGMAS * sqrt(variances[i] + slopes[i]);
}

static void find_velocity(struct signal *s, unsigned count, struct fix *fix) {
  double q[4][4];
  for (struct signal *k = s; k < s + count; k++) {
    double receding = -dot(k->row, k->velocity);
    k->residual = k->rate - receding * (1 - receding / LIGHT);
    k->weight = k->rate_weight;
  }
  if (adjust(s, count, fix->velocity, q)) memcpy(fix->velocity_covariance, q, sizeof q);
}

static void find_dop(struct signal *s, unsigned count, const double up[3], struct fix *fix) {
  double q[4][4], parts[2];
  for (unsigned k = 0; k < count; k++) s[k].weight = 1;
  if (!cofactors(s, count, q)) return;
  split(q, up, parts);
  double all = parts[0] + parts[1], squares[5] = {parts[0], parts[1], all, q[3][3], all + q[3][3]};
  for (int i = 0; i < 5; i++) fix->dop[i] = sqrt(squares[i]);
}

static void scale_to(double out[3], const double v[3], double length) {
  double factor = length / sqrt(dot(v, v));
  for (int i = 0; i < 3; i++) out[i] = v[i] * factor;
}

unsigned measure_errors(struct signal *s, unsigned count, const struct announcement *run,
                        struct range_error *errors) {
  const double *x = run->surveyed;
  double up[3], sum = 0, lowest = sin(run->mask_deg * DEGREE);
  unsigned kept = 0;
  scale_to(up, x, 1);
  for (struct signal *k = s; k < s + count; k++) {
    double line[3] = {k->position[0] - x[0], k->position[1] - x[1], k->position[2] - x[2]};
    aim(k, x, sqrt(dot(line, line)));
    sum += -dot(k->row, up) >= lowest ? k->residual : 0;
    kept += -dot(k->row, up) >= lowest;
  }
  for (const struct signal *k = s; k < s + count; k++)
    if (-dot(k->row, up) >= lowest) {
      *errors = k->label;
      errors++->error = (float)(k->residual - sum / kept);
    }
  return kept;
}

void solve(struct signal *s, unsigned count, double mask_deg, struct fix *fix) {
  double x[4] = {0}, q[4][4], up[3];
  clear_fix(fix);
  for (unsigned k = 0; k < 3 * count; k++) x[k % 3] += s[k / 3].position[k % 3];
  scale_to(x, x, MOON_RADIUS);
  fix->status = locate(s, count, x, q);
  scale_to(up, x, 1);
  if (fix->status == FIXED) {
    unsigned kept = 0;
    double lowest = sin(mask_deg * DEGREE);
    for (unsigned k = 0; k < count; k++)
      if (-dot(s[k].row, up) >= lowest) s[kept++] = s[k];
    if (kept < count) fix->status = locate(s, kept, x, q);
    count = kept;
  }
  if (fix->status == FIXED) {
    double height = sqrt(dot(x, x)) - MOON_RADIUS;
    find_dop(s, count, up, fix);
    if (count == 4 && !(fix->dop[4] < DOUBTFUL_GDOP && height > LOWEST && height < HIGHEST))
      fix->status = AMBIGUOUS;
  }
  fix->visible = count;
  fix->used = fix->status == FIXED ? count : 0;
  fix->integrity = UNCHECKED;
  if (fix->status != FIXED) return;
  memcpy(fix->position, x, sizeof x);
  memcpy(fix->covariance, q, sizeof q);
  monitor(s, count, up, fix);
  find_velocity(s, count, fix);
}
