/** The Satchel server. {@link dev.satchel.server.SatchelServer} starts one; the packages below are its insides. */
@NullMarked
package dev.satchel.server;

import org.jspecify.annotations.NullMarked;
