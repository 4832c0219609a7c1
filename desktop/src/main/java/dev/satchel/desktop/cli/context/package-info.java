/** What a running command is given: its options, its working folder and variables, and the open home. */
@NullMarked
package dev.satchel.desktop.cli.context;

import org.jspecify.annotations.NullMarked;
