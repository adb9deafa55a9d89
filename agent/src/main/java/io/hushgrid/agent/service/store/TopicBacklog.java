package io.hushgrid.agent.service.store;

import java.util.List;
import java.util.Optional;

/**
 * How far a host has read its own topics, and what it has yet to write to them. Both change in one
 * transaction with the households.
 */
public final class TopicBacklog {
  private final HostDatabase database;
  private final boolean wanted;

  /**
   * A record to write.
   *
   * @param number Its place in the queue.
   * @param agentId Its key.
   * @param body A refusal in Avro; empty for a schedule, which is read as it is sent.
   */
  public record Unsent(long number, String agentId, byte[] body) {}

  /** The backlog in a database, which stays empty unless the host has topics. */
  public TopicBacklog(HostDatabase database, boolean wanted) {
    this.database = database;
    this.wanted = wanted;
  }

  /** Puts an agent at the end of the queue of schedules, where it stands once at most. */
  public void scheduleChanged(String agentId) {
    if (wanted) {
      database.update("REPLACE INTO unsent_schedules (id) VALUES (?)", agentId);
    }
  }

  /** The head of that queue. */
  public List<Unsent> schedules(int limit) {
    return database.query(
        "SELECT number, id FROM unsent_schedules ORDER BY number LIMIT ?",
        row -> new Unsent(row.getLong(1), row.getString(2), new byte[0]),
        limit);
  }

  /**
   * Drops the schedules up to one. An agent that has changed again has a later number, and stays.
   */
  public void schedulesSent(Unsent last) {
    database.update("DELETE FROM unsent_schedules WHERE number <= ?", last.number);
  }

  /** Queues the report of a refused record. */
  public void refused(String agentId, byte[] body) {
    database.update("INSERT INTO unsent_refusals (id, body) VALUES (?, ?)", agentId, body);
  }

  /** The head of that queue. */
  public List<Unsent> refusals(int limit) {
    return database.query(
        "SELECT number, id, body FROM unsent_refusals ORDER BY number LIMIT ?",
        row -> new Unsent(row.getLong(1), row.getString(2), row.getBytes(3)),
        limit);
  }

  /** Drops the refusals up to one. */
  public void refusalsSent(Unsent last) {
    database.update("DELETE FROM unsent_refusals WHERE number <= ?", last.number);
  }

  /** The next offset to read, by the topic's id: one that is made anew has another. */
  public Optional<Long> nextOffset(String topicId, int partition) {
    return database
        .query(
            "SELECT next FROM offsets WHERE topic = ? AND part = ?",
            row -> row.getLong(1),
            topicId,
            partition)
        .stream()
        .findAny();
  }

  /** Notes that the records before an offset have been taken. */
  public void readUpTo(String topicId, int partition, long next) {
    database.update("REPLACE INTO offsets VALUES (?, ?, ?)", topicId, partition, next);
  }
}
