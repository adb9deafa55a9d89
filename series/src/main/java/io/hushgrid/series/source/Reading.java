package io.hushgrid.series.source;

import io.hushgrid.series.Unit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a file holds for a series, before it is brought to the horizon.
 *
 * @param pieces The values around the horizon, in the file's unit.
 * @param unit The unit that the file states, if any.
 * @param description How the file was understood.
 * @param gapMend How to mend a gap.
 * @param clashMend How to choose among values for one time.
 */
record Reading(
    List<Piece> pieces,
    @Nullable Unit unit,
    String description,
    String gapMend,
    String clashMend) {}
