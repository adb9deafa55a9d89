package io.hushgrid.planning.grid;

import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.Segment;
import io.hushgrid.series.Wording;
import io.hushgrid.series.document.Value;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads a grid's generators. */
final class GeneratorEntries {
  private static final int MAX_GENERATORS = 200;
  private static final int MAX_SEGMENTS = 50;

  private GeneratorEntries() {}

  static List<Generator> read(Value list) {
    List<Value> entries = list.isPresent() ? list.items() : List.of();
    if (entries.size() > MAX_GENERATORS) {
      throw list.refuse("more than the limit of " + MAX_GENERATORS + " generators; merge some");
    }
    Map<String, Generator> byName = new LinkedHashMap<>();
    for (Value entry : entries) {
      Value named = entry.get("name");
      String name = named.isPresent() ? named.id() : "generator-" + (byName.size() + 1);
      if (byName.put(name, generator(name, entry.of("generator " + Wording.plain(name)))) != null) {
        throw named.refuse("two generators are called " + Wording.quote(name) + "; rename one");
      }
    }
    return List.copyOf(byName.values());
  }

  private static Generator generator(String name, Value entry) {
    entry.allow(
        "name",
        "minKw",
        "segments",
        "runningCostPerHour",
        "startCost",
        "initiallyOn",
        "initialHours",
        "minUpHours",
        "minDownHours");
    Generator generator =
        new Generator(
            name,
            entry.get("minKw").nonNegative(0),
            segments(entry.get("segments")),
            entry.get("runningCostPerHour").nonNegative(0),
            entry.get("startCost").nonNegative(0),
            entry.get("initiallyOn").flag(),
            entry.get("initialHours").nonNegative(Double.POSITIVE_INFINITY),
            entry.get("minUpHours").nonNegative(0),
            entry.get("minDownHours").nonNegative(0));
    if (generator.minKw() > generator.maxKw()) {
      throw entry
          .get("minKw")
          .expected("at most the last segment's upToKw, " + Wording.number(generator.maxKw()));
    }
    return generator;
  }

  private static List<Segment> segments(Value list) {
    if (!list.isList() || list.items().isEmpty() || list.items().size() > MAX_SEGMENTS) {
      throw list.refuse(
          "give a list of 1 to " + MAX_SEGMENTS + " segments, each {upToKw, costPerKwh}");
    }
    List<Segment> segments = new ArrayList<>();
    double reachedKw = 0;
    for (Value entry : list.items()) {
      double upToKw = entry.allow("upToKw", "costPerKwh").get("upToKw").number();
      if (upToKw <= reachedKw) {
        throw entry
            .get("upToKw")
            .expected(
                "more than " + Wording.number(reachedKw) + ", as segments fill in order from 0 kW");
      }
      segments.add(new Segment(upToKw, entry.get("costPerKwh").number(0)));
      reachedKw = upToKw;
    }
    return List.copyOf(segments);
  }
}
