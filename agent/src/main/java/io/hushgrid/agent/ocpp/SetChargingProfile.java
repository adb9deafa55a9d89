package io.hushgrid.agent.ocpp;

import io.hushgrid.series.BadInputException;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The payload that hands a schedule to a station, as maps and lists for any JSON writer. Its id is
 * the connector's, so each profile replaces the last.
 *
 * @param charger The station.
 * @param schedule The limits.
 * @param stackLevel Its rank among the station's profiles; the highest counts.
 * @param transaction The transaction that it is for; null makes it the connector's default.
 */
public record SetChargingProfile(
    Charger charger, ChargingSchedule schedule, int stackLevel, @Nullable String transaction) {
  private static final int LONGEST_TRANSACTION_ID = 36;

  /** SetChargingProfile.req of OCPP 1.6. */
  public Map<String, Object> ocpp16() {
    Map<String, Object> profile = profile("chargingProfileId");
    if (transaction != null) {
      try {
        profile.put("transactionId", Integer.parseInt(transaction));
      } catch (NumberFormatException e) {
        throw new BadInputException(
            "in OCPP 1.6, a transaction's id is a whole number of 32 bits", e);
      }
    }
    profile.put("chargingSchedule", limits());
    return pair("connectorId", charger.connector(), "csChargingProfiles", profile);
  }

  /** SetChargingProfileRequest of OCPP 2.0.1. */
  public Map<String, Object> ocpp201() {
    Map<String, Object> profile = profile("id");
    if (transaction != null) {
      if (transaction.isEmpty() || transaction.length() > LONGEST_TRANSACTION_ID) {
        throw new BadInputException("in OCPP 2.0.1, a transaction's id has 1 to 36 characters");
      }
      profile.put("transactionId", transaction);
    }
    Map<String, Object> limits = limits();
    limits.put("id", charger.connector());
    profile.put("chargingSchedule", List.of(limits));
    return pair("evseId", charger.connector(), "chargingProfile", profile);
  }

  private Map<String, Object> profile(String idField) {
    if (stackLevel < 0) {
      throw new BadInputException("stackLevel is a whole number from 0");
    }
    Map<String, Object> profile = pair(idField, charger.connector(), "stackLevel", stackLevel);
    profile.put("chargingProfilePurpose", transaction == null ? "TxDefaultProfile" : "TxProfile");
    profile.put("chargingProfileKind", "Absolute");
    return profile;
  }

  private Map<String, Object> limits() {
    Map<String, Object> limits =
        pair("startSchedule", schedule.start().toString(), "duration", schedule.seconds());
    limits.put("chargingRateUnit", schedule.unit().name());
    limits.put("chargingSchedulePeriod", schedule.periods().stream().map(this::period).toList());
    return limits;
  }

  private Map<String, Object> period(ChargingSchedule.Period period) {
    Map<String, Object> entry =
        pair("startPeriod", period.second(), "limit", BigDecimal.valueOf(period.tenths(), 1));
    if (charger.phases() > 0) {
      entry.put("numberPhases", charger.phases());
    }
    return entry;
  }

  private static Map<String, Object> pair(
      String key, Object value, String nextKey, Object nextValue) {
    Map<String, Object> map = new LinkedHashMap<>();
    map.put(key, value);
    map.put(nextKey, nextValue);
    return map;
  }
}
