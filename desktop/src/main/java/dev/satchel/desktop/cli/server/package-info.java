/** The commands that run and maintain a server: {@code serve}, {@code token} and {@code server}. */
@NullMarked
package dev.satchel.desktop.cli.server;

import org.jspecify.annotations.NullMarked;
