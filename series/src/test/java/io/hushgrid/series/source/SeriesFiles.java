package io.hushgrid.series.source;

import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.Quantity;
import io.hushgrid.series.TelemetryResolver;
import io.hushgrid.series.TextSource;
import io.hushgrid.series.document.Document;
import io.hushgrid.series.document.Value;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Reads a series from a file that a test writes, and keeps what the reader said of it. */
final class SeriesFiles {
  static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");

  private final Path directory;
  private SeriesReader reader;

  SeriesFiles(Path directory) {
    this.directory = directory;
  }

  static Horizon hours(String start, int periods) {
    return new Horizon(Instant.parse(start), Duration.ofHours(1), periods, BERLIN);
  }

  double[] read(byte[] file, String options, Horizon horizon, Quantity quantity)
      throws IOException {
    Files.write(directory.resolve("data"), file);
    Value entry =
        Document.read(
            TextSource.posted(
                "grid", ("{file: data, " + options + "}").getBytes(StandardCharsets.UTF_8)));
    reader = new SeriesReader(horizon, horizon, directory.resolve("grid"), TelemetryResolver.NONE);
    return reader.read(entry, quantity);
  }

  List<String> warnings() {
    return reader.warnings();
  }

  String notes() {
    return String.join("\n", reader.notes());
  }

  static byte[] gzip(byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
      out.write(content);
    }
    return bytes.toByteArray();
  }

  static byte[] zip(Map<String, byte[]> members) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> member : members.entrySet()) {
        out.putNextEntry(new ZipEntry(member.getKey()));
        out.write(member.getValue());
      }
    }
    return bytes.toByteArray();
  }

  /** A workbook whose cells are texts, numbers, times, or fractions of a day given as durations. */
  static byte[] workbook(Map<String, List<List<Object>>> sheets) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (var workbook = new org.dhatim.fastexcel.Workbook(bytes, "test", "1.0")) {
      sheets.forEach(
          (name, rows) -> {
            var sheet = workbook.newWorksheet(name);
            for (int r = 0; r < rows.size(); r++) {
              for (int c = 0; c < rows.get(r).size(); c++) {
                Object cell = rows.get(r).get(c);
                if (cell instanceof LocalDateTime time) {
                  sheet.value(r, c, time);
                  sheet.style(r, c).format("dd.mm.yyyy hh:mm").set();
                } else if (cell instanceof Duration clock) {
                  sheet.value(r, c, clock.toSeconds() / 86_400.0);
                  sheet.style(r, c).format("[h]:mm").set();
                } else if (cell instanceof Number number) {
                  sheet.value(r, c, number);
                  sheet.style(r, c).format("0.00\" today\";[Red]0.00").set();
                } else {
                  sheet.value(r, c, cell.toString());
                }
              }
            }
          });
    }
    return bytes.toByteArray();
  }
}
