package io.hushgrid.agent.device;

import java.util.List;

/** One agent's devices, under a name that never leaves the agents' side. */
public record Household(String id, List<Device> devices) {}
