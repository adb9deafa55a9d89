package io.hushgrid.protocol.identity;

import static java.util.Objects.requireNonNull;

import io.hushgrid.schemas.Bytes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.DateTimeException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;

/**
 * The text that every key file is made of: the line {@code hushgrid KIND VERSION}, then lines of a
 * name, a space and a value. No refusal quotes a value, since it may be a secret.
 */
final class FieldFile {
  // A kind that is not listed has one version.
  private static final Map<String, Integer> LATEST_VERSIONS =
      Map.of(Revocations.FILE, Revocations.WITH_MOVES, Roster.FILE, Roster.WITH_POOLS);
  private static final long MAX_BYTES = 1L << 30;

  // Kubernetes hands a mounted secret to a pod's group, so the group may read.
  private static final Set<PosixFilePermission> WIDEST_SECRET =
      PosixFilePermissions.fromString("rwxr-x---");

  private final Path path;
  private final int version;
  private final List<String> lines;

  private FieldFile(Path path, int version, List<String> lines) {
    this.version = version;
    this.path = path;
    this.lines = lines;
  }

  static FieldFile read(Path path, String kind) {
    List<String> lines;
    try {
      if (Files.size(path) > MAX_BYTES || !Files.isRegularFile(path)) {
        throw new KeyFileException(path, "not a Hushgrid " + kind + " file");
      }
      lines =
          Files.readAllLines(path, StandardCharsets.ISO_8859_1).stream()
              .map(String::strip)
              .toList();
    } catch (IOException e) {
      throw failure(path, e);
    }
    String[] head = lines.isEmpty() ? new String[0] : lines.get(0).split(" ", -1);
    if (head.length != 3 || !lines.get(0).matches("hushgrid [a-z-]{1,20} [0-9]{1,4}")) {
      throw new KeyFileException(path, "not a Hushgrid " + kind + " file");
    }
    if (!head[1].equals(kind)) {
      throw new KeyFileException(
          path, "this is a " + head[1] + " file, and a " + kind + " file is needed");
    }
    int version = Integer.parseInt(head[2]);
    if (version < 1 || version > LATEST_VERSIONS.getOrDefault(kind, 1)) {
      throw new KeyFileException(path, "format version " + head[2] + " needs a newer Hushgrid");
    }
    return new FieldFile(path, version, lines.subList(1, lines.size()));
  }

  static FieldFile readSecret(Path path, String kind) {
    FieldFile file = read(path, kind);
    try {
      if (isPosix(path) && !WIDEST_SECRET.containsAll(Files.getPosixFilePermissions(path))) {
        throw new KeyFileException(
            path,
            "other users may read or change this secret; chmod 600 it (in Kubernetes, mount it with defaultMode 0440)");
      }
    } catch (IOException e) {
      throw failure(path, e);
    }
    return file;
  }

  int version() {
    return version;
  }

  List<String> all(String name) {
    String start = name + " ";
    return lines.stream()
        .filter(line -> line.startsWith(start))
        .map(line -> line.substring(start.length()))
        .toList();
  }

  <T> T one(String name, Function<String, T> parser) {
    List<T> values = each(name, parser);
    if (values.size() != 1) {
      throw new KeyFileException(
          path, "damaged: it needs one line '" + name + "', and has " + values.size());
    }
    return values.get(0);
  }

  <T> List<T> each(String name, Function<String, T> parser) {
    try {
      return all(name).stream().map(parser).toList();
    } catch (IllegalArgumentException | DateTimeException e) {
      throw new KeyFileException(path, "damaged: a line '" + name + "' cannot be read");
    }
  }

  /** The 32 bytes of a key, from hexadecimal. */
  static Bytes key(String hex) {
    if (hex.length() != 64) {
      throw new IllegalArgumentException("a key has 32 bytes");
    }
    return Bytes.fromHex(hex);
  }

  /** A key, and the one word after it. */
  static <T> Map.Entry<Bytes, T> keyAnd(String words, Function<String, T> parser) {
    String[] both = words.split(" ", -1);
    if (both.length != 2) {
      throw new IllegalArgumentException("a key and one word are needed");
    }
    return Map.entry(key(both[0]), parser.apply(both[1]));
  }

  /** Writes a file that must not exist yet. A secret is owner-only from its first byte. */
  static void create(Path path, String kind, List<String> lines, boolean secret) {
    create(path, kind, 1, lines, secret);
  }

  private static void create(
      Path path, String kind, int version, List<String> lines, boolean secret) {
    try {
      Path directory = requireNonNull(path.toAbsolutePath().getParent());
      if (!Files.isDirectory(directory)) {
        Files.createDirectories(directory);
        if (secret && isPosix(path)) {
          // The names of agents' files are their ids.
          Files.setPosixFilePermissions(directory, PosixFilePermissions.fromString("rwx------"));
        }
      }
      write(path, "hushgrid " + kind + " " + version, lines, secret);
    } catch (FileAlreadyExistsException e) {
      throw new KeyFileException(
          Path.of(e.getFile()), "already exists, and a key is never overwritten");
    } catch (IOException e) {
      throw failure(path, e);
    }
  }

  /** Writes a public file so that a reader sees the old one or the new one, whole. */
  static void replace(Path path, String kind, int version, List<String> lines) {
    Path partial = path.resolveSibling("." + path.getFileName() + "." + UUID.randomUUID());
    create(partial, kind, version, lines, false);
    try {
      try (FileChannel written = FileChannel.open(partial, StandardOpenOption.WRITE)) {
        written.force(true);
      }
      Files.move(partial, path, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw failure(path, e);
    }
  }

  private static void write(Path path, String head, List<String> lines, boolean secret)
      throws IOException {
    FileAttribute<?>[] attributes =
        secret && isPosix(path)
            ? new FileAttribute<?>[] {
              PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"))
            }
            : new FileAttribute<?>[0];
    String text = head + "\n" + String.join("\n", lines) + "\n";
    try (FileChannel out =
        FileChannel.open(
            path, Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE), attributes)) {
      ByteBuffer buffer = ByteBuffer.wrap(text.getBytes(StandardCharsets.US_ASCII));
      while (buffer.hasRemaining()) {
        out.write(buffer);
      }
    }
  }

  private static boolean isPosix(Path path) {
    return path.getFileSystem().supportedFileAttributeViews().contains("posix");
  }

  static KeyFileException failure(Path path, IOException cause) {
    if (cause instanceof NoSuchFileException) {
      return new KeyFileException(path, "no such file or directory");
    }
    return new KeyFileException(
        path,
        cause instanceof AccessDeniedException ? "permission denied" : "cannot be used: " + cause);
  }
}
