package io.hushgrid.agent.service.store;

import io.hushgrid.protocol.crypto.Hash;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;

/** A set of ids that outlasts their households, and so holds only hashes. */
public final class IdMarks {
  private final HostDatabase database;
  private final String mark;

  private IdMarks(HostDatabase database, String mark) {
    this.database = database;
    this.mark = mark;
  }

  /** The single agents that have been taken into a pool, which happens once. */
  public static IdMarks moved(HostDatabase database) {
    return new IdMarks(database, "moved");
  }

  /** The households that were removed while the fleet file named them. */
  public static IdMarks removed(HostDatabase database) {
    return new IdMarks(database, "removed");
  }

  /** Whether an id is in the set. */
  public boolean has(String id) {
    return !database
        .query("SELECT 1 FROM marks WHERE mark = ? AND hash = ?", row -> true, mark, hashOf(id))
        .isEmpty();
  }

  /** Puts an id into the set. */
  public void add(String id) {
    database.update("INSERT OR IGNORE INTO marks VALUES (?, ?)", mark, hashOf(id));
  }

  /** Takes an id out, if it is in. */
  public void remove(String id) {
    if (has(id)) {
      erase(hashOf(id));
    }
  }

  /** Takes out all ids but these. */
  public void retain(Collection<String> ids) {
    Set<String> others =
        new HashSet<>(
            database.query("SELECT hash FROM marks WHERE mark = ?", row -> row.getString(1), mark));
    if (!others.isEmpty()) {
      ids.forEach(id -> others.remove(hashOf(id)));
      others.forEach(this::erase);
    }
  }

  private void erase(String hash) {
    database.update("DELETE FROM marks WHERE mark = ? AND hash = ?", mark, hash);
  }

  private static String hashOf(String id) {
    return Hash.of("hushgrid/mark").add(id).finish().hex();
  }
}
