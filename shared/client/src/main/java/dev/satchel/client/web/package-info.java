/**
 * Downloads from any web address. A reply is saved as one file ({@link dev.satchel.client.web.WholeBody}) or as a file a
 * part ({@link dev.satchel.client.web.Unpacking}), staged beside its destination and then given its name by {@link
 * dev.satchel.client.web.Landing}.
 */
@NullMarked
package dev.satchel.client.web;

import org.jspecify.annotations.NullMarked;
