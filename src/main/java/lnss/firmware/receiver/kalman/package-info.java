/**
 * The Kalman filter: dynamics, error models, measurement models, and the measurement update. {@link
 * lnss.firmware.receiver.kalman.Kalman} gives the layout of the state vector.
 *
 * <p>It may use the same packages as the other algorithms.
 */
package lnss.firmware.receiver.kalman;
