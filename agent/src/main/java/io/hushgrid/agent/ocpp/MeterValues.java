package io.hushgrid.agent.ocpp;

import io.hushgrid.series.TextSource;
import io.hushgrid.series.document.Document;
import io.hushgrid.series.document.Value;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The payload of MeterValues in OCPP 1.6 or 2.0.1, or of TransactionEvent in 2.0.1. Values that
 * planning has no use for are passed over.
 *
 * @param values One for each of its times, as it lists them.
 * @param leftAt When the car was unplugged, if it says so.
 */
public record MeterValues(List<MeterValues.Taken> values, @Nullable Instant leftAt) {
  private static final String IMPORT = "Energy.Active.Import.Register";
  private static final String EXPORT = "Energy.Active.Export.Register";
  private static final String DRAWN = "Power.Active.Import";
  private static final String FED = "Power.Active.Export";
  private static final String SOC = "SoC";
  private static final Set<String> LINES = Set.of("L1", "L2", "L3", "L1-N", "L2-N", "L3-N");

  /** What was measured at one time; null where nothing was. */
  public record Taken(
      Instant at,
      @Nullable Double powerKw,
      @Nullable Double importKwh,
      @Nullable Double exportKwh,
      @Nullable Double socPercent) {}

  /**
   * Reads a payload.
   *
   * @throws BadInputException with the field at fault
   */
  public static MeterValues parse(byte[] document) {
    Value all = Document.read(TextSource.posted("the payload", document));
    boolean isEvent = all.get("eventType").isPresent();
    if (!isEvent && !all.get("meterValue").isList()) {
      throw all.get("meterValue").expected("the list of an OCPP MeterValues or TransactionEvent");
    }
    return new MeterValues(
        all.get("meterValue").items().stream().map(MeterValues::taken).toList(),
        isEvent && hasLeft(all) ? all.get("timestamp").time(null).toInstant() : null);
  }

  /** A transaction can also end while the car stays, as when it pauses. */
  private static boolean hasLeft(Value event) {
    Value transaction = event.get("transactionInfo");
    return text(event, "eventType", "").equals("Ended")
        && (Set.of("EVDeparted", "EVCommunicationLost").contains(text(event, "triggerReason", ""))
            || (transaction.isObject()
                && (text(transaction, "stoppedReason", "").equals("EVDisconnected")
                    || text(transaction, "chargingState", "").equals("Idle"))));
  }

  private static Taken taken(Value entry) {
    List<Value> sampled =
        entry.get("sampledValue").items().stream()
            .filter(one -> !text(one, "format", "Raw").equals("SignedData"))
            .toList();
    Double drawnKw = sum(sampled, DRAWN);
    Double fedKw = sum(sampled, FED);
    return new Taken(
        entry.get("timestamp").time(null).toInstant(),
        fedKw == null ? drawnKw : (Double) (Objects.requireNonNullElse(drawnKw, 0.0) - fedKw),
        sum(sampled, IMPORT),
        sum(sampled, EXPORT),
        sum(sampled, SOC));
  }

  /** The value at the outlet for all phases, or else the sum of the phases' own. */
  private static @Nullable Double sum(List<Value> sampled, String measurand) {
    Map<String, Double> byPhase = new HashMap<>();
    for (Value one : sampled) {
      if (text(one, "measurand", IMPORT).equals(measurand)
          && (measurand.equals(SOC) || text(one, "location", "Outlet").equals("Outlet"))) {
        byPhase.put(text(one, "phase", ""), amount(one, measurand));
      }
    }
    if (byPhase.containsKey("")) {
      return byPhase.get("");
    }
    byPhase.keySet().retainAll(LINES);
    return byPhase.isEmpty() ? null : byPhase.values().stream().mapToDouble(value -> value).sum();
  }

  private static double amount(Value sampled, String measurand) {
    Value measure = sampled.get("unitOfMeasure");
    double value =
        number(sampled.get("value"))
            * (measure.isObject() ? Math.pow(10, measure.get("multiplier").number(0)) : 1);
    if (measurand.equals(SOC)) {
      return value;
    }
    String usual = measurand.startsWith("Energy") ? "Wh" : "W";
    Value holder = measure.isObject() ? measure : sampled;
    String unit = text(holder, "unit", usual);
    if (!unit.equals(usual) && !unit.equals("k" + usual)) {
      throw holder.get("unit").expected(usual + " or k" + usual + " for " + measurand);
    }
    return unit.equals(usual) ? value / 1000 : value;
  }

  /** OCPP 1.6 gives its numbers as text. */
  private static double number(Value value) {
    try {
      return new BigDecimal(value.text().strip()).doubleValue();
    } catch (NumberFormatException e) {
      throw value.expected("a number");
    }
  }

  private static String text(Value entry, String field, String otherwise) {
    return entry.get(field).isLeftOut() ? otherwise : entry.get(field).text();
  }
}
