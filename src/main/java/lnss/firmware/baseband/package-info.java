/**
 * A software receiver of LunaNet's Augmented Forward Signal (AFS). It takes samples, and gives
 * observations and ephemerides. A signal passes through conditioning, acquisition (the search),
 * pull-in, frame sync, tracking and decoding. In the equations, fs is the sample rate, and a code
 * period is 2 ms.
 *
 * <p>It may use the wire, the signal's definition and Hipparchus's FFT. Any mathematical function
 * other than the square root comes from StrictMath, and is called outside the tracking loops.
 */
package lnss.firmware.baseband;
