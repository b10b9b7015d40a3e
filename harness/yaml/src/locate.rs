//! Finds where in the text a path leads.
//!
//! Serde's values have no positions. So the text is parsed once more, by a port of the same
//! parser, into an index that then serves every problem and every failing step of the file.

use std::collections::HashMap;

use libyaml_safer::{EventData, Mark, Parser};

use crate::path::{Path, Segment};

/// Where each value of a document starts.
#[derive(Debug, Clone, Default)]
pub(crate) struct Positions {
    /// The root is the first.
    nodes: Vec<Node>,
}

#[derive(Debug, Clone)]
struct Node {
    start: Mark,
    content: Content,
}

/// Children are indices of nodes. An alias has the index of its anchor's node.
#[derive(Debug, Clone)]
enum Content {
    Scalar(String),
    List(Vec<usize>),
    /// Each key, and then its value.
    Keys(Vec<usize>),
}

impl Positions {
    /// Indexes the text as far as it can be parsed.
    pub(crate) fn of(text: &str) -> Self {
        let mut parser = Parser::new();
        parser.set_input(text.as_bytes());
        let (mut positions, mut open, mut anchors) = (Self::default(), Vec::new(), HashMap::new());
        for event in parser.map_while(Result::ok) {
            let (anchor, content) = match event.data {
                EventData::Scalar { anchor, value, .. } => (anchor, Content::Scalar(value)),
                EventData::SequenceStart { anchor, .. } => (anchor, Content::List(Vec::new())),
                EventData::MappingStart { anchor, .. } => (anchor, Content::Keys(Vec::new())),
                EventData::SequenceEnd | EventData::MappingEnd => {
                    open.pop();
                    continue;
                }
                EventData::Alias { anchor } => {
                    let Some(&node) = anchors.get(&anchor) else { break };
                    positions.add_child(open.last(), node);
                    continue;
                }
                _ => continue,
            };
            let node = positions.nodes.len();
            positions.add_child(open.last(), node);
            anchors.extend(anchor.map(|anchor| (anchor, node)));
            if !matches!(content, Content::Scalar(_)) {
                open.push(node);
            }
            positions.nodes.push(Node { start: event.start_mark, content });
        }
        positions
    }

    /// The line and column of a path's last key or item, or of the nearest value above it.
    pub(crate) fn find(&self, path: &Path) -> Option<(usize, usize)> {
        let mut node = self.nodes.first()?;
        for (depth, segment) in path.0.iter().enumerate() {
            let is_last = depth + 1 == path.0.len();
            let child = match (segment, &node.content) {
                (Segment::Index(index), Content::List(items)) => items.get(*index),
                (Segment::Key(wanted), Content::Keys(children)) => {
                    let entry = children.chunks_exact(2).find(|it| self.is_key(it[0], wanted));
                    entry.map(|entry| if is_last { &entry[0] } else { &entry[1] })
                }
                _ => None,
            };
            let Some(&child) = child else { break };
            node = &self.nodes[child];
        }
        Some((node.start.line as usize + 1, node.start.column as usize + 1))
    }

    fn add_child(&mut self, parent: Option<&usize>, child: usize) {
        if let Some(&parent) = parent
            && let Content::List(children) | Content::Keys(children) =
                &mut self.nodes[parent].content
        {
            children.push(child);
        }
    }

    fn is_key(&self, node: usize, wanted: &str) -> bool {
        matches!(&self.nodes[node].content, Content::Scalar(key) if key.trim().to_lowercase() == wanted)
    }
}
