package io.hushgrid.agent.ocpp;

import io.hushgrid.series.BadInputException;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The payload that hands a schedule to a station, as maps and lists for any JSON writer. A station
 * replaces a profile that has the same id.
 *
 * @param charger The station.
 * @param schedule The limits.
 * @param stackLevel Its rank among the station's profiles; the highest counts.
 * @param transaction The transaction that it is for; null makes it the connector's default.
 * @param id The profile's id.
 */
public record SetChargingProfile(
    Charger charger,
    ChargingSchedule schedule,
    int stackLevel,
    @Nullable String transaction,
    int id) {
  /**
   * A station's own profiles are usually at level 0, and one of the same level and purpose would be
   * replaced.
   */
  public static final int USUAL_STACK_LEVEL = 1;

  /**
   * Above the ids that stations give their own profiles, and within 16 bits for those that keep no
   * more.
   */
  private static final int FIRST_ID = 30_000;

  private static final int LONGEST_TRANSACTION_ID = 36;

  /** The id of a connector's profile, unless another is asked for. */
  public static int usualId(int connector) {
    return FIRST_ID + connector;
  }

  /**
   * ClearChargingProfile.req of OCPP 1.6, or else ClearChargingProfileRequest of 2.0.1, for one
   * profile.
   */
  public static Map<String, Object> clearing(int id, boolean ocpp16) {
    return Map.of(ocpp16 ? "id" : "chargingProfileId", id);
  }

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
    limits.put("id", id);
    profile.put("chargingSchedule", List.of(limits));
    return pair("evseId", charger.connector(), "chargingProfile", profile);
  }

  private Map<String, Object> profile(String idField) {
    if (stackLevel < 0) {
      throw new BadInputException("stackLevel is a whole number from 0");
    }
    Map<String, Object> profile = pair(idField, id, "stackLevel", stackLevel);
    profile.put("chargingProfilePurpose", transaction == null ? "TxDefaultProfile" : "TxProfile");
    profile.put("chargingProfileKind", "Absolute");
    if (transaction == null) {
      // A default outlives the stay, and its last limit of 0 would hold the next car back.
      profile.put("validFrom", schedule.start().toString());
      profile.put("validTo", schedule.start().plusSeconds(schedule.seconds()).toString());
    }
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
