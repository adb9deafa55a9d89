package io.hushgrid.operator.service.queue;

import static java.util.Objects.requireNonNull;

import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.MalformedException;
import io.hushgrid.schemas.StoredFormat;
import io.hushgrid.schemas.UnknownVersionException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Optional;
import org.jboss.logging.Logger;

/**
 * A record in a file of the operator's data folder, with a checksum. The operator can do without
 * each such file, so a fault is logged and stops nothing.
 *
 * @param <T> The record.
 */
public final class CheckedFile<T> {
  private static final Logger LOG = Logger.getLogger(CheckedFile.class);

  private final Path file;
  private final StoredFormat<T> format;

  /** The file's name is part of its checksum. */
  public CheckedFile(Path file, StoredFormat<T> format) {
    this.file = file;
    this.format = format;
  }

  /** The record, unless the file is missing or cannot be used. */
  public Optional<T> read() {
    try {
      return readOrThrow();
    } catch (IOException | MalformedException | UnknownVersionException e) {
      LOG.warnf("Going on without %s, which cannot be used: %s", file, e.getMessage());
      return Optional.empty();
    }
  }

  /** The same, for a value that cannot be done without. */
  public Optional<T> readOrThrow() throws IOException {
    try {
      byte[] stored = Files.readAllBytes(file);
      byte[] bytes = Arrays.copyOf(stored, Math.max(0, stored.length - 32));
      if (!checksumOf(bytes)
          .equals(Bytes.adopt(Arrays.copyOfRange(stored, bytes.length, stored.length)))) {
        throw new MalformedException("it is damaged");
      }
      return Optional.of(format.read(bytes));
    } catch (NoSuchFileException e) {
      return Optional.empty();
    }
  }

  /** Replaces the file in one step. */
  public void write(T value) {
    try {
      writeOrThrow(value, false);
    } catch (IOException e) {
      LOG.warnf("Cannot write %s, so the next start must do without it: %s", file, e);
    }
  }

  /** The same, for a value that must not be lost. It is on disk when this returns. */
  public void writeDurably(T value) throws IOException {
    writeOrThrow(value, true);
  }

  private void writeOrThrow(T value, boolean durably) throws IOException {
    byte[] bytes = format.write(value);
    Path folder = Files.createDirectories(requireNonNull(file.toAbsolutePath().getParent()));
    Path draft = Files.write(file.resolveSibling(file.getFileName() + ".partial"), bytes);
    Files.write(draft, checksumOf(bytes).toArray(), StandardOpenOption.APPEND);
    if (durably) {
      force(draft);
    }
    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    if (durably) {
      force(folder);
    }
  }

  private static void force(Path path) throws IOException {
    try (FileChannel channel = FileChannel.open(path)) {
      channel.force(true);
    }
  }

  private Bytes checksumOf(byte[] bytes) {
    return Hash.of("hushgrid/" + file.getFileName() + "/v1").add(Bytes.copyOf(bytes)).finish();
  }
}
