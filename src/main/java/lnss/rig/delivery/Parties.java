package lnss.rig.delivery;

import java.util.List;
import java.util.Map;
import lnss.world.signal.Spacecraft;
import lnss.world.user.LivePose;

/**
 * All that the rig exchanges messages with in one run.
 *
 * @param run the number that tells this run's messages from those of any other
 * @param devices the receivers, by their IDs
 * @param vehicles the poses that vehicle simulators drive, by the IDs of their receivers
 */
public record Parties(
    int run, List<Peer> devices, List<Spacecraft> fleet, Map<Integer, LivePose> vehicles) {}
