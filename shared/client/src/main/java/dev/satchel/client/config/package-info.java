/** What the user has set up in a home folder: its settings, the remotes' names, and their secrets. */
@NullMarked
package dev.satchel.client.config;

import org.jspecify.annotations.NullMarked;
