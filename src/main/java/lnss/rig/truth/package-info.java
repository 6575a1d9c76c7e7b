/**
 * A scenario's world, put together and ready to be stepped: the fleet, the stations and the faults.
 *
 * <p>It may use the scenario, the world and the event log. Of the firmware it uses the satellites'
 * transmitter, and the format of a receiver's map.
 */
package lnss.rig.truth;
