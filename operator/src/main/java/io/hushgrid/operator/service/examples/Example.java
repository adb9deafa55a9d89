package io.hushgrid.operator.service.examples;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.hushgrid.planning.grid.GridWriter;
import io.hushgrid.schemas.message.Horizon;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;

/** A grid for a street of {@link #HOMES} homes, each with a car, a tank and perhaps a battery. */
public enum Example {
  /** The main example. */
  NEIGHBOURHOOD(
      "Neighbourhood",
      "Rooftop PV, hourly prices and a price on the peak, behind one transformer."),
  /** A limit that binds. */
  CONGESTION(
      "Congestion at night",
      "The same street, with its import halved from 23:00 to 07:00, when power is cheap."),
  /** Generators that start and stop. */
  MICROGRID(
      "Microgrid", "A weak connection, with a gas engine and a diesel set to make up the rest."),
  /** A commitment. */
  POSITION(
      "Day-ahead position",
      "The same street, with its power bought a day ahead. Straying from that costs 0.05 a kWh more."),
  /** No plan exists. */
  OVERLOAD(
      "Overloaded feeder",
      "Too little supply overnight for the cars. The run proves it, and says when.");

  /** The number of homes that the examples are sized for. */
  public static final int HOMES = 40;

  private static final int PERIODS = 96;

  private final String title;
  private final String description;

  Example(String title, String description) {
    this.title = title;
    this.description = description;
  }

  /** The horizon of every example: 96 quarter hours from the next noon. */
  public static Horizon horizon(Instant now, ZoneId zone) {
    ZonedDateTime noon = now.atZone(zone).with(LocalTime.NOON);
    ZonedDateTime start = noon.toInstant().isAfter(now) ? noon : noon.plusDays(1);
    return new Horizon(start.toInstant(), Duration.ofMinutes(15), PERIODS, zone);
  }

  /** Its name in a URL. */
  public String id() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Its name on a page. */
  public String title() {
    return title;
  }

  /** What it shows, in a sentence or two. */
  public String description() {
    return description;
  }

  /** The grid document, as JSON, for the day that begins at the next noon. */
  public String document(Instant now, ZoneId zone) {

    ObjectNode grid = JsonNodeFactory.instance.objectNode();
    grid.set("horizon", GridWriter.IN_FULL.write(horizon(now, zone)));
    grid.set("baseLoadKw", series(Example::baseLoadKw));
    grid.set("pvKw", series(hour -> 2.2 * HOMES * Math.max(0, bell(hour, 13.5, 3.2) - 0.1) / 0.9));
    ObjectNode connection = grid.putObject("connection");
    connection.set("importPricePerKwh", series(hour -> pricePerKwh(Math.floor(hour) + 0.5)));
    connection.set("importLimitKw", series(this::importLimitKw));
    connection
        .put("exportPricePerKwh", 0.04)
        .put("exportLimitKw", 3 * HOMES)
        .put("peakPricePerKw", 0.25);
    if (this == POSITION) {
      grid.putArray("commitments")
          .addObject()
          .put("name", "day-ahead")
          .put("abovePricePerKwh", 0.05)
          .put("belowPricePerKwh", 0.05)
          .set("kw", series(hour -> HOMES * (hour >= 21 || hour < 7 ? 1.8 : 0.5)));
    }
    if (this == MICROGRID) {
      ArrayNode generators = grid.putArray("generators");
      generator(generators, "Gas engine", 20, 60, 0.17).put("startCost", 6).put("minUpHours", 3);
      generator(generators, "Diesel set", 10, 50, 0.36).put("startCost", 2).put("minUpHours", 1);
    }
    return grid.toPrettyString() + "\n";
  }

  private double importLimitKw(double hour) {
    return HOMES
        * switch (this) {
          case NEIGHBOURHOOD, POSITION -> 3;
          case CONGESTION -> hour >= 23 || hour < 7 ? 1.5 : 3;
          case MICROGRID -> 1.25;
          case OVERLOAD -> hour >= 16 || hour < 9 ? 0.9 : 3;
        };
  }

  private static double baseLoadKw(double hour) {
    return HOMES
        * (0.25
            + 0.6 * bell(hour, 19.5, 2)
            + 0.3 * bell(hour, 7.5, 1.2)
            + 0.15 * bell(hour, 13, 3));
  }

  private static double pricePerKwh(double hour) {
    return 0.15
        + 0.17 * bell(hour, 19.5, 2)
        + 0.08 * bell(hour, 8, 1.5)
        - 0.07 * bell(hour, 13.5, 2.5)
        - 0.04 * bell(hour, 3.5, 2);
  }

  private static ObjectNode generator(
      ArrayNode generators, String name, int minKw, int maxKw, double costPerKwh) {
    ObjectNode generator = generators.addObject().put("name", name).put("minKw", minKw);
    generator.putArray("segments").addObject().put("upToKw", maxKw).put("costPerKwh", costPerKwh);
    return generator;
  }

  private static ArrayNode series(DoubleUnaryOperator byHourOfDay) {
    ArrayNode values = JsonNodeFactory.instance.arrayNode();
    for (int t = 0; t < PERIODS; t++) {
      values.add(Math.rint(1e4 * byHourOfDay.applyAsDouble((12 + t / 4.0) % 24)) / 1e4);
    }
    return values;
  }

  private static double bell(double hour, double peakHour, double widthHours) {
    double away = Math.IEEEremainder(hour - peakHour, 24) / widthHours;
    return Math.exp(-away * away / 2);
  }
}
