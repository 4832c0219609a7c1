/** Plain HTTP bodies as commits: one file by PUT, or many by a multipart POST. */
@NullMarked
package dev.satchel.server.receive;

import org.jspecify.annotations.NullMarked;
