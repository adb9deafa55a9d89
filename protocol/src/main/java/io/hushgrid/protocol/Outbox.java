package io.hushgrid.protocol;

/** Where a role puts its records. It must be safe to call from several threads at once. */
@FunctionalInterface
public interface Outbox {
  /**
   * Sends a record to its topic.
   *
   * @param runId the record's key
   * @param partition 0 on every topic but shares and groups
   */
  void send(Envelope record, String runId, int partition);
}
