/** Private copies of source files: their format, making and reading them, and saving them as plain files. */
@NullMarked
package dev.satchel.client.deliver.copy;

import org.jspecify.annotations.NullMarked;
