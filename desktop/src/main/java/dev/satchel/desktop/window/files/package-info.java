/** The file browser: a folder of the remote as it will be once what is pending has been delivered. */
@NullMarked
package dev.satchel.desktop.window.files;

import org.jspecify.annotations.NullMarked;
