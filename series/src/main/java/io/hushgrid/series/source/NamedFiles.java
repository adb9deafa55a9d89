package io.hushgrid.series.source;

import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.TextSource;
import io.hushgrid.series.Wording;
import io.hushgrid.series.document.Value;
import io.hushgrid.series.shape.FileTables;
import io.hushgrid.series.table.Table;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The files that one document names. Each is opened once however many of its columns are used, and
 * each series is read once however many agents name it.
 */
final class NamedFiles {
  private static final int MOST_KEPT = 16;
  private static final int MAX_NOTES = 50;

  private record Key(Path file, @Nullable Charset encoding) {}

  private final Map<Key, TextSource> sources = new LinkedHashMap<>();
  private final Map<Key, FileTables> tables = new HashMap<>();
  private final Map<SeriesSpec, FileSeries> series = new HashMap<>();
  private final List<String> notes = new ArrayList<>();
  private final Map<String, String> warnings = new LinkedHashMap<>();

  /** The series that an entry of the document asks for. */
  FileSeries read(Value entry, SeriesSpec spec, Horizon horizon, boolean mayRepeat) {
    FileSeries known = series.get(spec);
    if (known != null) {
      return known;
    }
    FileSeries read = entry.onBehalf(() -> FileSeries.read(spec, horizon, this, mayRepeat));
    series.put(spec, read);
    for (String warning : read.warnings()) {
      if (warnings.size() < MAX_NOTES) {
        warnings.putIfAbsent(warning, entry.say(warning));
      }
    }
    if (notes.size() < MAX_NOTES) {
      Value add = entry.get("add");
      String added = add.isPresent() ? ", plus " + Wording.number(add.number()) : "";
      notes.add(entry.name() + ": " + read.description() + added);
    }
    return read;
  }

  List<String> notes() {
    return List.copyOf(notes);
  }

  List<String> warnings() {
    return List.copyOf(warnings.values());
  }

  TextSource source(SeriesSpec spec) {
    TextSource source =
        sources.computeIfAbsent(
            new Key(spec.file(), spec.encoding()), key -> TextSource.of(key.file, key.encoding));
    if (sources.size() > MOST_KEPT) {
      Key oldest = sources.keySet().iterator().next();
      sources.remove(oldest);
      tables.remove(oldest);
    }
    return source;
  }

  Table table(SeriesSpec spec) {
    TextSource source = source(spec);
    List<String> names = new ArrayList<>(spec.where().keySet());
    Stream.of(spec.column(), spec.timeColumn()).filter(Objects::nonNull).forEach(names::add);
    return tables
        .computeIfAbsent(
            new Key(spec.file(), spec.encoding()), key -> new FileTables(source, List.of()))
        .choose(spec.sheet(), names, "sheet");
  }
}
