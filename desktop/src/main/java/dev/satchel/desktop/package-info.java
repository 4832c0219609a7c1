/** The program: it joins the client, the server, the command line and the window. */
@NullMarked
package dev.satchel.desktop;

import org.jspecify.annotations.NullMarked;
