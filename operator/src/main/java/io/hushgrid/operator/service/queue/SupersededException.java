package io.hushgrid.operator.service.queue;

/** A later instance has taken over. This one must never write again. */
public final class SupersededException extends Journal.Outage {
  private static final long serialVersionUID = 1L;

  SupersededException() {
    super(
        "another instance of the operator has taken over, so this one has stopped for good", null);
  }
}
