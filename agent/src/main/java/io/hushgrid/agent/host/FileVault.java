package io.hushgrid.agent.host;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A vault in a directory of its own, which only its owner may read where the file system has POSIX
 * permissions. It is locked while open, since two processes with one vault could answer a round
 * twice. Erasing unlinks a file: only disk encryption keeps its old blocks from being read.
 */
public final class FileVault implements Vault, AutoCloseable {
  private static final Pattern NAME = Pattern.compile("[a-z0-9-]+");
  private static final String WHOLE = ".blob";
  private static final String PARTIAL = ".partial";
  private final Path directory;
  private final boolean posix;
  private final FileChannel lock;

  /**
   * Opens a vault, making its directory if need be.
   *
   * @throws UncheckedIOException if it cannot be made, or is open elsewhere
   */
  public FileVault(Path directory) {
    this.directory = directory;
    this.posix = directory.getFileSystem().supportedFileAttributeViews().contains("posix");
    try {
      Files.createDirectories(directory);
      if (posix) {
        Files.setPosixFilePermissions(directory, PosixFilePermissions.fromString("rwx------"));
      }
      syncDirectory(requireNonNull(directory.toAbsolutePath().getParent()));
      lock = create(directory.resolve("lock"));
      if (!tryLock(lock)) {
        lock.close();
        throw new IOException("another agent process is using it");
      }
      // A crash in mid-write may have left a run key here.
      for (String name : namesEndingIn(PARTIAL)) {
        Files.delete(directory.resolve(name + PARTIAL));
      }
    } catch (IOException e) {
      throw failure("open", e);
    }
  }

  private static boolean tryLock(FileChannel channel) throws IOException {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    }
  }

  @Override
  public Optional<byte[]> read(String name) {
    try {
      return Optional.of(Files.readAllBytes(path(name, WHOLE)));
    } catch (NoSuchFileException e) {
      return Optional.empty();
    } catch (IOException e) {
      throw failure("read", e);
    }
  }

  @Override
  public void write(String name, byte[] blob) {
    Path partial = path(name, PARTIAL);
    try {
      try (FileChannel out = create(partial)) {
        ByteBuffer buffer = ByteBuffer.wrap(blob);
        while (buffer.hasRemaining()) {
          out.write(buffer);
        }
        out.force(true);
      }
      Files.move(partial, path(name, WHOLE), StandardCopyOption.ATOMIC_MOVE);
      syncDirectory(directory);
    } catch (IOException e) {
      throw failure("write to", e);
    }
  }

  @Override
  public void erase(String name) {
    try {
      Files.deleteIfExists(path(name, PARTIAL));
      if (Files.deleteIfExists(path(name, WHOLE))) {
        syncDirectory(directory);
      }
    } catch (IOException e) {
      throw failure("erase from", e);
    }
  }

  @Override
  public List<String> names() {
    try {
      return namesEndingIn(WHOLE);
    } catch (IOException e) {
      throw failure("list", e);
    }
  }

  /** Lets another process open the directory. */
  @Override
  public void close() {
    try {
      lock.close();
    } catch (IOException e) {
      throw failure("close", e);
    }
  }

  private List<String> namesEndingIn(String suffix) throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.endsWith(suffix))
          .map(name -> name.substring(0, name.length() - suffix.length()))
          .filter(NAME.asMatchPredicate())
          .sorted()
          .toList();
    }
  }

  private Path path(String name, String suffix) {
    if (!NAME.matcher(name).matches()) {
      throw new IllegalArgumentException(
          "a blob's name is lower-case letters, digits and hyphens, not " + name);
    }
    return directory.resolve(name + suffix);
  }

  private FileChannel create(Path file) throws IOException {
    FileAttribute<?>[] ownerOnly =
        posix
            ? new FileAttribute<?>[] {
              PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"))
            }
            : new FileAttribute<?>[0];
    return FileChannel.open(
        file,
        Set.of(
            StandardOpenOption.CREATE,
            StandardOpenOption.WRITE,
            StandardOpenOption.TRUNCATE_EXISTING),
        ownerOnly);
  }

  /** A new name is durable only once its directory is. Windows cannot open one to sync it. */
  private void syncDirectory(Path changed) throws IOException {
    if (posix) {
      try (FileChannel channel = FileChannel.open(changed, StandardOpenOption.READ)) {
        channel.force(true);
      }
    }
  }

  private UncheckedIOException failure(String verb, IOException cause) {
    return new UncheckedIOException(
        "cannot " + verb + " the vault " + directory + ": " + cause.getMessage(), cause);
  }
}
