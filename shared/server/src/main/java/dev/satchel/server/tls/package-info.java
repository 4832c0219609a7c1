/** TLS from PEM files. */
@NullMarked
package dev.satchel.server.tls;

import org.jspecify.annotations.NullMarked;
