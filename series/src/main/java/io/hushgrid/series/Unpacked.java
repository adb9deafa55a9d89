package io.hushgrid.series;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.IOSupplier;

/**
 * What a file holds once it is out of its gzip or zip. All of it is unpacked once beforehand, so
 * that no parser meets more than the limits allow.
 *
 * @param member The name that it has in a zip archive; empty if it is in none.
 * @param content Its bytes, which can be read many times.
 * @param isWorkbook Whether it is a workbook, whose bytes stay packed.
 */
record Unpacked(String member, IOSupplier<InputStream> content, boolean isWorkbook) {
  private static final int MOST_LAYERS = 2;
  private static final int BUFFER = 1 << 16;
  private static final Pattern CLUTTER =
      Pattern.compile("__MACOSX/.*|(.*/)?(\\.[^/]*|Thumbs\\.db)");

  static Unpacked of(String name, IOSupplier<InputStream> packed) throws IOException {
    Unpacked file = new Unpacked("", packed, false);
    for (int layers = 0; !file.isWorkbook; layers++) {
      String signature = file.signature();
      boolean gzip = signature.startsWith("1f8b");
      if (!gzip && !signature.matches("504b0304|504b0506")) {
        break;
      }
      if (layers == MOST_LAYERS) {
        throw BadInputException.in(name, "archives within archives; unpack it");
      }
      file = gzip ? file.outOfGzip(name) : file.outOfZip(name);
    }
    return file;
  }

  /** All of some bytes, if they are few enough to be held in memory. */
  static byte[] held(String name, IOSupplier<InputStream> content) throws IOException {
    try (InputStream in = content.get()) {
      byte[] bytes = in.readNBytes(InputLimits.MAX_HELD_BYTES + 1);
      InputLimits.requireSize(name, bytes.length, InputLimits.MAX_HELD_BYTES);
      return bytes;
    }
  }

  /** The first four bytes in hexadecimal, which tell most formats apart. */
  private String signature() throws IOException {
    try (InputStream in = content.get()) {
      return HexFormat.of().formatHex(in.readNBytes(4));
    }
  }

  private Unpacked outOfGzip(String name) throws IOException {
    IOSupplier<InputStream> inner = () -> new GZIPInputStream(content.get(), BUFFER);
    try (InputStream in = inner.get()) {
      long size = IOUtils.skip(in, InputLimits.MAX_FILE_BYTES + 1);
      InputLimits.requireSize(name + ", unpacked", size, InputLimits.MAX_FILE_BYTES);
    }
    return new Unpacked(member, inner, false);
  }

  private Unpacked outOfZip(String name) throws IOException {
    byte[] bytes = held(name, content);
    // It is in memory, so it holds nothing that needs closing.
    ZipFile zip =
        ZipFile.builder().setSeekableByteChannel(new SeekableInMemoryByteChannel(bytes)).get();
    List<ZipArchiveEntry> all = Collections.list(zip.getEntries());
    if (all.size() > InputLimits.MAX_MEMBERS) {
      throw BadInputException.in(
          name,
          "more than the limit of "
              + InputLimits.MAX_MEMBERS
              + " files in it; unpack the one that is needed");
    }
    if (zip.getEntry("[Content_Types].xml") != null) {
      requireSmallWorkbook(name, zip, all);
      return new Unpacked(member, () -> new ByteArrayInputStream(bytes), true);
    }
    if (zip.getEntry("mimetype") != null) {
      throw BadInputException.in(name, "this is an OpenDocument file; save it as .xlsx or CSV");
    }
    List<ZipArchiveEntry> files =
        all.stream()
            .filter(entry -> !entry.isDirectory() && !CLUTTER.matcher(entry.getName()).matches())
            .toList();
    if (files.size() != 1) {
      throw BadInputException.in(
          name,
          "the archive holds "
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

    try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
      long size = IOUtils.copyLarge(in, watcher, 0, entry.getSize() + 1);
      if (size != entry.getSize() || in.getChecksum().getValue() != entry.getCrc()) {
        throw BadInputException.in(
            name, Wording.quote(entry.getName()) + " in it is damaged; download it again");
      }
    }
  }
}
