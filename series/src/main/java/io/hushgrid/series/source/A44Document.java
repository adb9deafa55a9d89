package io.hushgrid.series.source;

import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.TextSource;
import io.hushgrid.series.Unit;
import io.hushgrid.series.Wording;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;

/** Reads the day-ahead prices of an ENTSO-E price document (IEC 62325-451-3, type A44). */
final class A44Document {
  private static final String CONTRACT = "contract_MarketAgreement.type";
  private static final String SEQUENCE =
      "classificationSequence_AttributeInstanceComponent.position";
  private static final String DAY_AHEAD = "A01";
  private static final String VARIABLE_BLOCKS = "A03";
  private static final String RESOLUTION = "resolution";

  private final TextSource source;
  private final SeriesSpec spec;
  private final NearbyPieces nearby;
  private final Set<String> units = new TreeSet<>();
  private final Set<String> areas = new TreeSet<>();

  A44Document(TextSource source, SeriesSpec spec, Horizon horizon) {
    this.source = source;
    this.spec = spec;
    this.nearby = new NearbyPieces(horizon);
  }

  Reading read() {
    XmlElement root = XmlElement.read(source);
    if (!root.get("type").text().equals("A44")) {
      String reason = root.get("Reason").get("text").text();
      throw refuse(
          root,
          "not an ENTSO-E price document of type A44"
              + (reason.isEmpty() ? "" : "; it says " + Wording.quote(reason))
              + "; download the day-ahead prices");
    }
    for (XmlElement series : root.all("TimeSeries")) {
      if (isChosen(series)) {
        areas.add(series.get("in_Domain.mRID").text());
        units.add(
            series.get("currency_Unit.name").text()
                + "/"
                + series.get("price_Measure_Unit.name").text());
        series.all("Period").stream()
            .filter(period -> matches(period, RESOLUTION, period.get(RESOLUTION).text()))
            .forEach(
                period ->
                    readPeriod(period, series.get("curveType").text().equals(VARIABLE_BLOCKS)));
      }
    }
    if (units.isEmpty()) {
      throw refuse(
          root,
          "no series is of the day-ahead contract and sequence 1, or matches where; choose one with where: {ELEMENT: VALUE}");
    }
    if (units.size() > 1 || areas.size() > 1) {
      throw refuse(
          root,
          "prices for "
              + Wording.list(areas)
              + " in "
              + Wording.list(units)
              + "; choose with where: {in_Domain.mRID: AREA} or {currency_Unit.name: EUR}");
    }
    return new Reading(
        nearby.pieces(),
        Unit.in(units.iterator().next()),
        "ENTSO-E A44 for " + Wording.list(areas) + " in " + Wording.list(units),
        nearby.gapMend(),
        "choose one with where, as in where: {resolution: PT60M}");
  }

  private boolean isChosen(XmlElement series) {
    return matches(series, CONTRACT, DAY_AHEAD)
        && matches(series, SEQUENCE, "1")
        && spec.where().keySet().stream()
            .allMatch(name -> name.equals(RESOLUTION) || matches(series, name, ""));
  }

  /** Whether a child has the text that the user asks for, or else the usual one or none. */
  private boolean matches(XmlElement parent, String child, String usual) {
    String text = parent.get(child).text();
    String asked = spec.where().get(child);
    return asked == null ? text.isEmpty() || text.equals(usual) : text.equalsIgnoreCase(asked);
  }

  private void readPeriod(XmlElement period, boolean fills) {
    long start = parse(period.get("timeInterval").get("start"), A44Document::millis);
    long end = parse(period.get("timeInterval").get("end"), A44Document::millis);
    long step = parse(period.get(RESOLUTION), text -> Duration.parse(text).toMillis());
    if (step < 1000 || end <= start) {
      throw refuse(
          period,
          "a Period needs a positive resolution and an end after its start; download the document again");
    }
    TreeMap<Integer, XmlElement> points = new TreeMap<>();
    for (XmlElement point : period.all("Point")) {
      int position = parse(point.get("position"), Integer::valueOf);
      if (position < 1
          || position - 1 > (end - start - 1) / step
          || points.put(position, point) != null) {
        throw refuse(
            point,
            "position "
                + position
                + " is repeated or outside its Period; download the document again");
      }
    }
    points.forEach(
        (position, point) -> {
          long from = start + (position - 1) * step;
          Integer next = points.higherKey(position);
          // Under A03 a point holds until the next one: repeats are left out.
          long filled = next == null ? end : start + (next - 1) * step;
          double price =
              parse(point.get("price.amount"), text -> new BigDecimal(text).doubleValue());
          nearby.add(
              new Piece(from, fills ? filled : Math.min(end, from + step), price, point.line()));
        });
  }

  private static long millis(String time) {
    return OffsetDateTime.parse(time).toInstant().toEpochMilli();
  }

  private <T> T parse(XmlElement element, Function<String, T> parser) {
    try {
      return parser.apply(Wording.plain(element.text()));
    } catch (DateTimeException | NumberFormatException | ArithmeticException e) {
      throw refuse(
          element,
          Wording.quote(element.text())
              + " is no valid "
              + element.name()
              + "; download the document again");
    }
  }

  private BadInputException refuse(XmlElement element, String problem) {
    return BadInputException.at(source.name(), element.line(), problem);
  }
}
