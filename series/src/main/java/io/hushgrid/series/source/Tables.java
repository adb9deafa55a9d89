package io.hushgrid.series.source;

import io.hushgrid.series.TextSource;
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

/** The files that one document names, each opened once however many of its columns are used. */
final class Tables {
  private static final int MOST_KEPT = 16;

  private record Key(Path file, @Nullable Charset encoding) {}

  private final Map<Key, TextSource> sources = new LinkedHashMap<>();
  private final Map<Key, FileTables> tables = new HashMap<>();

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
