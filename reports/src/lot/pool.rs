//! One copy of what many attempts have in common.

use std::{collections::HashSet, hash::Hash, sync::Arc};

/// Values that are equal, each kept once.
pub(super) struct Pool<T: ?Sized>(HashSet<Arc<T>>);

impl<T: ?Sized> Default for Pool<T> {
    fn default() -> Self {
        Self(HashSet::new())
    }
}

impl<T: Eq + Hash + ?Sized> Pool<T> {
    /// The pool's copy of `value`.
    pub(super) fn share(&mut self, value: &Arc<T>) -> Arc<T> {
        match self.0.get(value) {
            Some(known) => known.clone(),
            None => {
                self.0.insert(value.clone());
                value.clone()
            }
        }
    }
}
