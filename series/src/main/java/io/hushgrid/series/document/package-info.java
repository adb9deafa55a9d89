/**
 * JSON and YAML as one tree that remembers its lines. A {@link Value} walks the tree, so that every
 * refusal names the file, the line and the field.
 */
@NullMarked
package io.hushgrid.series.document;

import org.jspecify.annotations.NullMarked;
