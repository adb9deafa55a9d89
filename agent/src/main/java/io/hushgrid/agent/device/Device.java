package io.hushgrid.agent.device;

/** Something in a household whose power can be planned. */
public sealed interface Device permits Flexible, Ev, WaterHeater, Battery, Polyhedron {
  /** Its name within its agent. */
  String id();
}
