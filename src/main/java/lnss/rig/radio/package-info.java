/**
 * A station's signals as radio samples: written out, or fed to the software receiver and scored.
 *
 * <p>It may use the session, the world, the samples and the baseband firmware.
 */
package lnss.rig.radio;
