/** Java programs in processes of their own, to be killed or given a small heap. */
@NullMarked
package dev.satchel.testkit.process;

import org.jspecify.annotations.NullMarked;
