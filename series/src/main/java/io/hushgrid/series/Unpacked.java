package io.hushgrid.series;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;

/**
 * What a file holds once it is out of its gzip or zip. All of it is unpacked once beforehand, so
 * that no parser meets more than the limits allow.
 *
 * @param member The name that it has in a zip archive; empty if it is in none.
 * @param content Its bytes.
 * @param isWorkbook Whether it is a workbook, whose bytes stay packed.
 */
record Unpacked(String member, Content content, boolean isWorkbook) {
  private static final int MOST_LAYERS = 2;
  private static final int BUFFER = 1 << 16;
  private static final Pattern CLUTTER =
      Pattern.compile("__MACOSX/.*|(.*/)?(\\.[^/]*|Thumbs\\.db)");

  static Unpacked of(String name, Content packed) throws IOException {
    Unpacked file = new Unpacked("", packed, false);
    for (int layers = 0; !file.isWorkbook; layers++) {
      String signature = file.content.signature();
      boolean gzip = signature.startsWith("1f8b");
      if (!gzip && !signature.matches("504b0304|504b0506")) {
        break;
      }
      if (layers == MOST_LAYERS) {
        throw new BadInputException(name + ": archives within archives; unpack it");
      }
      file = gzip ? file.outOfGzip(name) : file.outOfZip(name);
    }
    return file;
  }

  private Unpacked outOfGzip(String name) throws IOException {
    Content inner = () -> new GZIPInputStream(content.open(), BUFFER);
    try (InputStream in = inner.open()) {
      byte[] buffer = new byte[BUFFER];
      long size = 0;
      for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
        size += read;
        InputLimits.requireSize(name + ", unpacked", size, InputLimits.MAX_FILE_BYTES);
      }
    }
    return new Unpacked(member, inner, false);
  }

  private Unpacked outOfZip(String name) throws IOException {
    byte[] bytes;
    try (InputStream in = content.open()) {
      bytes = in.readNBytes(InputLimits.MAX_HELD_BYTES + 1);
    }
    InputLimits.requireSize(name, bytes.length, InputLimits.MAX_HELD_BYTES);
    // It is in memory, so it holds nothing that needs closing.
    ZipFile zip =
        ZipFile.builder().setSeekableByteChannel(new SeekableInMemoryByteChannel(bytes)).get();
    List<ZipArchiveEntry> all = Collections.list(zip.getEntries());
    if (all.size() > InputLimits.MAX_MEMBERS) {
      throw new BadInputException(
          name
              + ": more than the limit of "
              + InputLimits.MAX_MEMBERS
              + " files in it; unpack the one that is needed");
    }
    if (zip.getEntry("[Content_Types].xml") != null) {
      requireSmallWorkbook(name, zip, all);
      return new Unpacked(member, () -> new ByteArrayInputStream(bytes), true);
    }
    if (zip.getEntry("mimetype") != null) {
      throw new BadInputException(name + ": this is an OpenDocument file; save it as .xlsx or CSV");
    }
    List<ZipArchiveEntry> files =
        all.stream()
            .filter(entry -> !entry.isDirectory() && !CLUTTER.matcher(entry.getName()).matches())
            .toList();
    if (files.size() != 1) {
      throw new BadInputException(
          name
              + ": the archive holds "
              + (files.isEmpty()
                  ? "no file"
                  : Wording.list(files.stream().map(ZipArchiveEntry::getName).toList()))
              + "; give one that holds a single file, or unpack it");
    }
    ZipArchiveEntry only = files.get(0);
    verify(name, zip, only, OutputStream.nullOutputStream(), InputLimits.MAX_FILE_BYTES);
    return new Unpacked(only.getName(), () -> zip.getInputStream(only), false);
  }

  private static void requireSmallWorkbook(String name, ZipFile zip, List<ZipArchiveEntry> parts)
      throws IOException {
    long total = 0;
    for (ZipArchiveEntry part : parts) {
      total += Math.min(InputLimits.MAX_FILE_BYTES, Math.max(0, part.getSize()));
    }
    InputLimits.requireSize(name + ", unpacked", total, InputLimits.MAX_WORKBOOK_BYTES);
    for (ZipArchiveEntry part : parts) {
      boolean sheet = part.getName().contains("worksheets/");
      verify(
          name,
          zip,
          part,
          sheet ? new SheetLimits(name) : OutputStream.nullOutputStream(),
          sheet ? InputLimits.MAX_WORKBOOK_BYTES : InputLimits.MAX_WORKBOOK_PART_BYTES);
    }
  }

  private static void verify(
      String name, ZipFile zip, ZipArchiveEntry entry, OutputStream watcher, long limit)
      throws IOException {
    InputLimits.requireSize(name + ", unpacked", entry.getSize(), limit);
    byte[] buffer = new byte[BUFFER];
    long left = entry.getSize();
    try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
      for (int read = in.read(buffer); read >= 0 && left >= 0; read = in.read(buffer)) {
        watcher.write(buffer, 0, read);
        left -= read;
      }
      if (left != 0 || in.getChecksum().getValue() != entry.getCrc()) {
        throw new BadInputException(
            name + ": " + Wording.quote(entry.getName()) + " in it is damaged; download it again");
      }
    }
  }
}
