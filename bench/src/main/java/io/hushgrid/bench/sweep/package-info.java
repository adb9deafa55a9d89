/** Plans many small problems, and judges each against the centralised model. */
@NullMarked
package io.hushgrid.bench.sweep;

import org.jspecify.annotations.NullMarked;
