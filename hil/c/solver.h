/* Weighted least squares for position and velocity, with a fault alarm and protection levels. */
#ifndef LNSS_SOLVER_H
#define LNSS_SOLVER_H

#include "wire.h"

enum status { FIXED, TOO_FEW_SATELLITES, SINGULAR_GEOMETRY, NO_CONVERGENCE, AMBIGUOUS, FAILED };
enum integrity { UNCHECKED, PASSED, EXCLUDED, ALERT, UNAVAILABLE };

/* One healthy satellite, with its clock and relativity taken out of the measurements. */
struct signal {
  double position[3], velocity[3];
  double range, range_weight, rate, rate_weight;
  /* Its name, and the tracking noise of its range. */
  struct range_error label;
  /* The solver's own: a row of the design matrix, and the residual and weight that go with it. */
  double row[4], residual, weight;
};

double dot(const double *a, const double *b);

/* A base's errors for the signals above its mask. Returns their number. */
unsigned measure_errors(struct signal *signals, unsigned count, const struct announcement *run,
                        struct range_error *errors);

/* Every epoch starts cold, from the ground below the satellites. The signals are reordered. */
void solve(struct signal *signals, unsigned count, double mask_deg, struct fix *fix);

#endif
