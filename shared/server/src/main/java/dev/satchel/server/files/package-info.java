/** Files and folders as plain HTTP reads them: conditions, ranges, and a folder as one multipart reply. */
@NullMarked
package dev.satchel.server.files;

import org.jspecify.annotations.NullMarked;
