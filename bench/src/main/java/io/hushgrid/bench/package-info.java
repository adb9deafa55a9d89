/** The measurements in the docs, and the rivals that they are measured against. */
@NullMarked
package io.hushgrid.bench;

import org.jspecify.annotations.NullMarked;
