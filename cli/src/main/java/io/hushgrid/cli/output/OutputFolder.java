package io.hushgrid.cli.output;

import io.hushgrid.local.broker.TemporaryFolder;
import io.hushgrid.series.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;

/** A folder whose files are written aside, and moved into place together once all are whole. */
public final class OutputFolder implements AutoCloseable {
  private final Path folder;
  private final List<String> names;
  private final TemporaryFolder drafts;

  /**
   * Opens a folder, and makes it if need be.
   *
   * @param names every file that this command may write. The last marks the set as whole.
   * @throws BadInputException if it cannot be written
   */
  public OutputFolder(Path folder, List<String> names) {
    this.folder = folder;
    this.names = List.copyOf(names);
    if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw new BadInputException("--out: " + folder + " is a file; name a folder");
    }
    for (String name : names) {
      if (Files.isDirectory(folder.resolve(name))) {
        throw new BadInputException(
            "--out: " + folder.resolve(name) + " is a folder; move it, or name another --out");
      }
    }
    try {
      // Inside the folder, since a move is atomic only within one file system.
      drafts =
          new TemporaryFolder(
              Files.createTempDirectory(
                  Files.isDirectory(folder) ? folder : Files.createDirectories(folder),
                  ".unfinished-"));
    } catch (IOException e) {
      throw new BadInputException(
          "--out: cannot write in " + folder + "; name a folder that you may write", e);
    }
  }

  /** Where to write one of the files. */
  public Path draft(String name) {
    if (!names.contains(name)) {
      throw new IllegalArgumentException(name + " is not a file of this folder");
    }
    return drafts.path().resolve(name);
  }

  /** Whether the folder holds an earlier set. */
  public boolean holdsEarlier() {
    return Files.exists(folder.resolve(names.get(names.size() - 1)));
  }

  /**
   * Moves the drafts into place and deletes the earlier files that have none. The marker goes first
   * and comes back last, so it never stands beside a file of another run.
   *
   * @return the names of the files now there
   */
  public List<String> publish() throws IOException {
    List<String> written = names.stream().filter(name -> Files.exists(draft(name))).toList();
    Files.deleteIfExists(folder.resolve(names.get(names.size() - 1)));
    for (String name : names) {
      if (written.contains(name)) {
        Files.move(draft(name), folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
      } else {
        Files.deleteIfExists(folder.resolve(name));
      }
    }
    return written;
  }

  @Override
  public void close() throws IOException {
    drafts.close();
  }
}
