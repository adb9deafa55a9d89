package io.hushgrid.operator.report;

import io.hushgrid.schemas.message.Horizon;
import java.util.ArrayList;
import java.util.Formatter;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A chart of steps, as inline SVG with no script, so that it survives mail and print. */
final class Chart {
  static final String TEAL = "#1f8a80";
  static final String BLUE = "#4c7fc4";
  static final String PURPLE = "#8a62b0";
  static final String RED = "#c5372c";
  static final String INK = "#27313d";

  private static final int WIDTH = 920;
  private static final int LEFT = 66;
  private static final int RIGHT = 58;
  private static final int TOP = 26;
  private static final int BOTTOM = 28;

  private final String title;
  private final String unit;
  private final int height;
  private final Axis across;
  private final double[] edges;
  private final List<Series> series = new ArrayList<>();

  /** Value i holds from edge i to edge i + 1. A value that is not finite leaves a gap. */
  private record Series(
      String name, String colour, double[] values, double @Nullable [] floor, boolean dashed) {}

  Chart(String title, String unit, int height, Axis across, double[] edges) {
    this.title = title;
    this.unit = unit;
    this.height = height;
    this.across = across;
    this.edges = edges;
  }

  /** A chart with one step for each period. */
  static Chart over(Horizon horizon, String title, String unit, int height) {
    double[] edges = IntStream.rangeClosed(0, horizon.periods()).asDoubleStream().toArray();
    return new Chart(title, unit, height, Axis.time(horizon), edges);
  }

  /** Fills a band of this thickness above a floor, unless it is empty, and returns its top. */
  double[] band(String name, String colour, double[] floor, double[] thickness) {
    double[] top =
        IntStream.range(0, floor.length).mapToDouble(i -> floor[i] + thickness[i]).toArray();
    if (matters(thickness)) {
      series.add(new Series(name, colour, top, floor, false));
    }
    return top;
  }

  /** Fills what a series has above a floor as one band, and what it has below as another. */
  void bands(
      double[] floor,
      double[] values,
      String above,
      String colour,
      String below,
      String belowColour) {
    band(above, colour, floor, DoubleStream.of(values).map(value -> Math.max(0, value)).toArray());
    band(
        below,
        belowColour,
        floor,
        DoubleStream.of(values).map(value -> Math.min(0, value)).toArray());
  }

  void line(String name, String colour, double[] values, boolean dashed) {
    if (DoubleStream.of(values).anyMatch(Double::isFinite)) {
      series.add(new Series(name, colour, values, null, dashed));
    }
  }

  /** Whether a series is anything but zeros. */
  static boolean matters(double[] values) {
    return DoubleStream.of(values)
        .anyMatch(value -> Double.isFinite(value) && Math.abs(value) > 1e-6);
  }

  /** The chart as markup, with a range that includes zero if asked. */
  String markup(boolean fromZero) {
    var range =
        DoubleStream.concat(
                series.stream().flatMapToDouble(one -> DoubleStream.of(one.values())),
                fromZero || series.isEmpty() ? DoubleStream.of(0) : DoubleStream.empty())
            .filter(Double::isFinite)
            .summaryStatistics();
    Axis up = Axis.covering(range.getMin(), range.getMax());
    Formatter svg = new Formatter(Locale.ROOT);
    svg.format(
        "<figure><div class=\"wide\"><svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"%s\">",
        WIDTH, height, Html.escape(title));
    svg.format("<text x=\"4\" y=\"15\">%s</text>", Html.escape(unit));
    for (Axis.Tick tick : up.ticks()) {
      double y = y(up, tick.at());
      String kind = tick.at() == 0 ? "zero" : "rule";
      svg.format("<path class=\"%s\" d=\"M%d %.1fH%d\"/>", kind, LEFT, y, WIDTH - RIGHT);
      svg.format(
          "<text x=\"%d\" y=\"%.1f\" text-anchor=\"end\">%s</text>", LEFT - 8, y + 4, tick.label());
    }
    for (Axis.Tick tick : across.ticks()) {
      double x = x(tick.at());
      svg.format("<path class=\"zero\" d=\"M%.1f %dv5\"/>", x, height - BOTTOM);
      svg.format(
          "<text x=\"%.1f\" y=\"%d\" text-anchor=\"middle\">%s</text>",
          x, height - 8, tick.label());
    }
    series.forEach(one -> addPath(svg, one, up));
    svg.format("</svg></div><figcaption>");
    for (Series one : series) {
      String line = one.dashed() ? "border-top:2px dashed " : "border-top:2px solid ";
      String style = (one.floor() == null ? line : "height:11px;background:") + one.colour();
      svg.format("<span><i style=\"%s\"></i>%s</span>", style, Html.escape(one.name()));
    }
    return svg.format("</figcaption></figure>").toString();
  }

  private void addPath(Formatter svg, Series one, Axis up) {
    svg.format("<path d=\"");
    double[] values = one.values();
    for (int i = 0; i < values.length; i++) {
      if (Double.isFinite(values[i])) {
        String move = i > 0 && Double.isFinite(values[i - 1]) ? "L" : "M";
        svg.format("%s%.1f %.1fH%.1f", move, x(edges[i]), y(up, values[i]), x(edges[i + 1]));
      }
    }
    double[] floor = one.floor();
    if (floor == null) {
      String dashes = one.dashed() ? " stroke-dasharray=\"5 4\"" : "";
      svg.format("\" fill=\"none\" stroke=\"%s\" stroke-width=\"1.8\"%s/>\n", one.colour(), dashes);
      return;
    }
    for (int i = floor.length - 1; i >= 0; i--) {
      svg.format("V%.1fH%.1f", y(up, floor[i]), x(edges[i]));
    }
    svg.format("Z\" fill=\"%s\" fill-opacity=\".88\"/>\n", one.colour());
  }

  private double x(double value) {
    return LEFT + across.fraction(value) * (WIDTH - LEFT - RIGHT);
  }

  private double y(Axis up, double value) {
    return height - BOTTOM - up.fraction(value) * (height - TOP - BOTTOM);
  }
}
