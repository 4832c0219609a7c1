/** The label editor, for one file or many, and the import of labels from a CSV sheet. */
@NullMarked
package dev.satchel.desktop.window.metadata;

import org.jspecify.annotations.NullMarked;
