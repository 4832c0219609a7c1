/** Reads labels from a CSV file, as spreadsheets save one. */
@NullMarked
package dev.satchel.client.gather.sheet;

import org.jspecify.annotations.NullMarked;
