package io.hushgrid.agent.service.store;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The households of a host's pools, and what each keeps. Ids are in the order of their code points.
 */
public final class PooledHouseholds {
  private static final double WATTS_PER_KW = 1000;

  private final HostDatabase database;

  /**
   * One household.
   *
   * @param pool The name of its pool.
   * @param listed Whether the fleet file names it.
   * @param postedKw The greatest power of its posted devices.
   */
  public record Entry(String pool, boolean listed, double postedKw) {}

  /**
   * The sums over one pool.
   *
   * @param households Their number.
   * @param postedKw The greatest power of their posted devices.
   */
  public record Size(int households, double postedKw) {}

  /** The households in a database. */
  public PooledHouseholds(HostDatabase database) {
    this.database = database;
  }

  /** A household, if some pool has it. */
  public Optional<Entry> find(String id) {
    return database
        .query(
            "SELECT pool, listed, watts FROM households WHERE id = ?",
            row -> new Entry(row.getString(1), row.getBoolean(2), row.getLong(3) / WATTS_PER_KW),
            id)
        .stream()
        .findAny();
  }

  /** Adds a household, or changes it and keeps its values. */
  public void put(String id, Entry entry) {
    database.update(
        "INSERT INTO households VALUES (?1, ?2, ?3, ?4) ON CONFLICT DO UPDATE SET pool = ?2, listed = ?3, watts = ?4",
        id,
        entry.pool,
        entry.listed,
        Math.round(entry.postedKw * WATTS_PER_KW));
  }

  /** Erases a household with all its values. */
  public void remove(String id) {
    database.update("DELETE FROM households WHERE id = ?", id);
  }

  /** The sums over a pool. */
  public Size sizeOf(String pool) {
    return database
        .query(
            "SELECT households, watts FROM pools WHERE name = ?",
            row -> new Size(row.getInt(1), row.getLong(2) / WATTS_PER_KW),
            pool)
        .stream()
        .findAny()
        .orElse(new Size(0, 0));
  }

  /** The pools that have households. */
  public List<String> pools() {
    return database.query("SELECT name FROM pools WHERE households > 0", row -> row.getString(1));
  }

  /** The ids that follow one, in all pools. */
  public List<String> after(String id, int skip, int limit) {
    return ids(
        "SELECT id FROM households WHERE id > ? ORDER BY id LIMIT ? OFFSET ?", id, limit, skip);
  }

  /** The ids that follow one, in one pool. */
  public List<String> after(String id, String pool, int limit) {
    return ids(
        "SELECT id FROM households WHERE pool = ? AND id > ? ORDER BY id LIMIT ?", pool, id, limit);
  }

  /** The households that the fleet file named when it was last followed. */
  public List<String> listed() {
    return ids("SELECT id FROM households WHERE listed");
  }

  private List<String> ids(String sql, Object... values) {
    return database.query(sql, row -> row.getString(1), values);
  }

  /** A household's value of some kind, if it has one. */
  public Optional<byte[]> read(String kind, String id) {
    return database
        .query("SELECT value FROM kept WHERE id = ? AND kind = ?", row -> row.getBytes(1), id, kind)
        .stream()
        .findAny();
  }

  /** Replaces some households' values of one kind, all or none. An empty value erases. */
  public void write(String kind, Map<String, byte[]> byId) {
    database.transaction(
        () ->
            byId.entrySet().stream()
                .mapToInt(own -> write(kind, own.getKey(), own.getValue()))
                .sum());
  }

  private int write(String kind, String id, byte[] value) {
    return value.length == 0
        ? database.update("DELETE FROM kept WHERE id = ? AND kind = ?", id, kind)
        : database.update(
            "INSERT INTO kept VALUES (?1, ?2, ?3) ON CONFLICT DO UPDATE SET value = ?3",
            id,
            kind,
            value);
  }
}
