/**
 * What a run shows and leaves behind: the live lines, the summary, and the output folder, whose
 * files are replaced only once all of them are whole.
 */
@NullMarked
package io.hushgrid.cli.output;

import org.jspecify.annotations.NullMarked;
