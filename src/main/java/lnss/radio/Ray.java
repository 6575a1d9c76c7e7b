package lnss.radio;

import java.util.List;

/**
 * One satellite's signal over a block of samples, in which its Doppler holds.
 *
 * @param codes with the pilot as it is, and negated
 * @param amplitude of each component, in sigmas of the noise on one axis
 * @param chip of the pilot, at the first sample
 * @param phase of the carrier there, in cycles
 * @param signs the symbol and the overlay's bit for each of three periods, the first lowest
 */
public record Ray(
    List<Quadrants> codes,
    double amplitude,
    double chip,
    double chipsASample,
    double phase,
    double cyclesASample,
    int signs) {}
