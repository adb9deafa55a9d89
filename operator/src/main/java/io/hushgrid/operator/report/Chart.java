package io.hushgrid.operator.report;

import io.hushgrid.schemas.message.Horizon;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A chart of steps, as inline SVG with no script, so that it survives mail and print. */
final class Chart {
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
    return new Chart(
        title,
        unit,
        height,
        Axis.time(horizon),
        IntStream.rangeClosed(0, horizon.periods()).asDoubleStream().toArray());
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
  String draw(boolean fromZero) {
    var range =
        DoubleStream.concat(
                series.stream().flatMapToDouble(one -> DoubleStream.of(one.values())),
                fromZero || series.isEmpty() ? DoubleStream.of(0) : DoubleStream.empty())
            .filter(Double::isFinite)
            .summaryStatistics();
    Axis up = Axis.covering(range.getMin(), range.getMax());
    StringBuilder svg = new StringBuilder("<figure><div class=\"wide\">");
    svg.append(
        String.format(
            Locale.ROOT,
            "<svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"%s\">",
            WIDTH,
            height,
            Html.escape(title)));
    svg.append(String.format(Locale.ROOT, "<text x=\"4\" y=\"15\">%s</text>", Html.escape(unit)));
    for (Axis.Tick tick : up.ticks()) {
      double y = y(up, tick.at());
      svg.append(
          String.format(
              Locale.ROOT,
              "<path class=\"%s\" d=\"M%d %.1fH%d\"/><text x=\"%d\" y=\"%.1f\" text-anchor=\"end\">%s</text>",
              tick.at() == 0 ? "zero" : "rule",
              LEFT,
              y,
              WIDTH - RIGHT,
              LEFT - 8,
              y + 4,
              tick.label()));
    }
    for (Axis.Tick tick : across.ticks()) {
      svg.append(
          String.format(
              Locale.ROOT,
              "<path class=\"zero\" d=\"M%.1f %dv5\"/><text x=\"%.1f\" y=\"%d\" text-anchor=\"middle\">%s</text>",
              x(tick.at()),
              height - BOTTOM,
              x(tick.at()),
              height - 8,
              tick.label()));
    }
    series.forEach(one -> svg.append(path(one, up)));
    svg.append("</svg></div><figcaption>");
    for (Series one : series) {
      String style =
          one.floor() != null
              ? "height:11px;background:"
              : one.dashed() ? "border-top:2px dashed " : "border-top:2px solid ";
      svg.append(
          String.format(
              Locale.ROOT,
              "<span><i style=\"%s%s\"></i>%s</span>",
              style,
              one.colour(),
              Html.escape(one.name())));
    }
    return svg.append("</figcaption></figure>").toString();
  }

  private String path(Series one, Axis up) {
    StringBuilder steps = new StringBuilder();
    double[] values = one.values();
    for (int i = 0; i < values.length; i++) {
      if (Double.isFinite(values[i])) {
        boolean joined = i > 0 && Double.isFinite(values[i - 1]);
        steps.append(
            String.format(
                Locale.ROOT,
                "%s%.1f %.1fH%.1f",
                joined ? "L" : "M",
                x(edges[i]),
                y(up, values[i]),
                x(edges[i + 1])));
      }
    }
    double[] floor = one.floor();
    if (floor == null) {
      return String.format(
          Locale.ROOT,
          "<path d=\"%s\" fill=\"none\" stroke=\"%s\" stroke-width=\"1.8\"%s/>\n",
          steps,
          one.colour(),
          one.dashed() ? " stroke-dasharray=\"5 4\"" : "");
    }
    for (int i = floor.length - 1; i >= 0; i--) {
      steps.append(String.format(Locale.ROOT, "V%.1fH%.1f", y(up, floor[i]), x(edges[i])));
    }
    return String.format(
        Locale.ROOT, "<path d=\"%sZ\" fill=\"%s\" fill-opacity=\".88\"/>\n", steps, one.colour());
  }

  private double x(double value) {
    return LEFT + across.share(value) * (WIDTH - LEFT - RIGHT);
  }

  private double y(Axis up, double value) {
    return height - BOTTOM - up.share(value) * (height - TOP - BOTTOM);
  }
}
