package io.hushgrid.agent.service.store;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;

/**
 * One SQLite file, for its owner alone. It is made by the first write, so a host with no use for it
 * keeps only what earlier releases read. Any thread may use it, and every failure is an {@link
 * UncheckedIOException}.
 */
public final class HostDatabase implements AutoCloseable {
  private static final int VERSION = 1;
  private static final int CACHE_KIB = 64 << 10;

  private final Path file;
  private final Map<String, PreparedStatement> statements = new HashMap<>();
  private @Nullable Connection connection;
  private boolean exists;
  private boolean inTransaction;
  private boolean written;

  /** Makes a value of the row that a result stands at. */
  @FunctionalInterface
  interface RowReader<T> {
    T read(ResultSet row) throws SQLException;
  }

  /** Opens the database in a folder of its own, if it is there. */
  public HostDatabase(Path folder) {
    file = folder.resolve("host.db").toAbsolutePath();
    exists = Files.exists(file);
    if (exists) {
      try {
        connection = open();
      } catch (IOException | SQLException e) {
        throw failure("open", e);
      }
    }
  }

  private Connection open() throws IOException, SQLException {
    Path folder = Files.createDirectories(requireNonNull(file.getParent()));
    boolean posix = file.getFileSystem().supportedFileAttributeViews().contains("posix");
    if (posix) {
      Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
    }
    if (!Files.exists(file)) {
      Files.createFile(file);
    }
    if (posix) {
      // SQLite gives its journal the same permissions, and syncs the folder as it makes that.
      Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
      try (FileChannel data = FileChannel.open(requireNonNull(folder.getParent()))) {
        data.force(true);
      }
    }
    SQLiteConfig config = new SQLiteConfig();
    config.setLockingMode(SQLiteConfig.LockingMode.EXCLUSIVE);
    config.setSynchronous(SQLiteConfig.SynchronousMode.FULL);
    // A write-ahead log would keep copies of what has been erased.
    config.setJournalMode(SQLiteConfig.JournalMode.TRUNCATE);
    config.setPragma(SQLiteConfig.Pragma.SECURE_DELETE, "true");
    config.setTempStore(SQLiteConfig.TempStore.MEMORY);
    config.setCacheSize(-CACHE_KIB);
    config.setGetGeneratedKeys(false);
    Connection opened = config.createConnection("jdbc:sqlite:" + file.toUri());
    try {
      opened.setAutoCommit(false);
      makeTables(opened);
      return opened;
    } catch (IOException | SQLException e) {
      opened.close();
      throw e;
    }
  }

  private static void makeTables(Connection opened) throws IOException, SQLException {
    try (Statement statement = opened.createStatement();
        InputStream tables =
            requireNonNull(HostDatabase.class.getResourceAsStream("host.v1.sql"))) {
      int version;
      try (ResultSet row = statement.executeQuery("PRAGMA user_version")) {
        version = row.next() ? row.getInt(1) : 0;
      }
      if (version > VERSION) {
        throw new IOException(
            "a later release wrote it in version " + version + ", and this one knows " + VERSION);
      }
      if (version == 0) {
        statement.executeUpdate(new String(tables.readAllBytes(), StandardCharsets.UTF_8));
      }
      opened.commit();
    }
  }

  /**
   * Makes all writes of some work durable on return, or none if it throws. Work within other work
   * joins that.
   */
  public synchronized <T> T transaction(Supplier<T> work) {
    if (inTransaction) {
      return work.get();
    }
    inTransaction = true;
    try {
      T result = work.get();
      if (written) {
        requireNonNull(connection).commit();
        written = false;
      }
      return result;
    } catch (SQLException e) {
      throw failure("write to", e);
    } finally {
      inTransaction = false;
      if (written) {
        // After a full disk, the driver no longer knows whether it is in a transaction. Closing
        // rolls back either way.
        close();
      }
    }
  }

  /** Runs a statement that changes rows, and gives their number. */
  int update(String sql, @Nullable Object... values) {
    return transaction(
        () -> {
          try {
            PreparedStatement statement = prepared(sql, values);
            written = true;
            return statement.executeUpdate();
          } catch (IOException | SQLException e) {
            throw failure("write to", e);
          }
        });
  }

  /** The rows of a query; none while there is no file. */
  synchronized <T> List<T> query(String sql, RowReader<T> reader, Object... values) {
    List<T> rows = new ArrayList<>();
    if (!exists) {
      return rows;
    }
    try (ResultSet row = prepared(sql, values).executeQuery()) {
      while (row.next()) {
        rows.add(reader.read(row));
      }
      return rows;
    } catch (IOException | SQLException e) {
      // The driver may have closed the statement.
      statements.remove(sql);
      throw failure("read", e);
    }
  }

  private PreparedStatement prepared(String sql, @Nullable Object... values)
      throws IOException, SQLException {
    if (connection == null) {
      connection = open();
      exists = true;
    }
    PreparedStatement statement = statements.get(sql);
    if (statement == null) {
      statement = connection.prepareStatement(sql);
      statements.put(sql, statement);
    }
    for (int i = 0; i < values.length; i++) {
      statement.setObject(i + 1, values[i]);
    }
    return statement;
  }

  /** Lets go of the file, until it is next used. */
  @Override
  public synchronized void close() {
    Connection open = connection;
    connection = null;
    written = false;
    statements.clear();
    try {
      if (open != null) {
        open.close();
      }
    } catch (SQLException e) {
      throw failure("close", e);
    }
  }

  private UncheckedIOException failure(String verb, Exception cause) {
    return new UncheckedIOException(
        "cannot " + verb + " the database " + file + ": " + cause.getMessage(),
        new IOException(cause));
  }
}
