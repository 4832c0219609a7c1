/** What is left out of an added folder: the default rules, each {@code .satchelignore}, and the user's own patterns. */
@NullMarked
package dev.satchel.client.gather.ignore;

import org.jspecify.annotations.NullMarked;
