package io.hushgrid.series.table;

import java.util.List;

/**
 * How a table is laid out, as its first rows show.
 *
 * @param titles The rows above the header.
 * @param header The names of its columns.
 * @param sample The first rows of data.
 */
public record Layout(List<Row> titles, Header header, List<Row> sample) {}
