//! Walks the elements of an XML part of a workbook, without building a tree.

use std::borrow::Cow;
use std::str::FromStr;

use quick_xml::escape::{resolve_xml_entity, unescape};
use quick_xml::events::{BytesStart, Event};

use super::error::WorkbookError;

pub(super) struct XmlReader<'a> {
    reader: quick_xml::Reader<&'a [u8]>,
    /// How many elements are open.
    depth: usize,
}

pub(super) struct XmlElement<'a> {
    start: BytesStart<'a>,
    depth: usize,
}

pub(super) enum XmlNode<'a> {
    Element(XmlElement<'a>),
    Text(Cow<'a, str>),
}

impl<'a> XmlReader<'a> {
    /// A reader that has just entered the root element, and that element.
    pub(super) fn open(text: &'a str) -> Result<(Self, XmlElement<'a>), WorkbookError> {
        let mut reader = quick_xml::Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        let mut xml = Self { reader, depth: 0 };
        loop {
            if let Some(XmlNode::Element(root)) = xml.read()? {
                return Ok((xml, root));
            }
        }
    }

    /// The next element or text at any depth inside `parent`.
    pub(super) fn next_node(
        &mut self,
        parent: &XmlElement,
    ) -> Result<Option<XmlNode<'a>>, WorkbookError> {
        while self.depth >= parent.depth {
            if let Some(node) = self.read()? {
                return Ok(Some(node));
            }
        }
        Ok(None)
    }

    /// The next element at any depth inside `parent`.
    pub(super) fn next_element(
        &mut self,
        parent: &XmlElement,
    ) -> Result<Option<XmlElement<'a>>, WorkbookError> {
        while let Some(node) = self.next_node(parent)? {
            if let XmlNode::Element(element) = node {
                return Ok(Some(element));
            }
        }
        Ok(None)
    }

    /// The rest of the text inside `element`.
    pub(super) fn text(&mut self, element: &XmlElement) -> Result<String, WorkbookError> {
        let mut text = String::new();
        while let Some(node) = self.next_node(element)? {
            if let XmlNode::Text(piece) = node {
                text += &piece;
            }
        }
        Ok(text)
    }

    pub(super) fn skip(&mut self, element: &XmlElement) -> Result<(), WorkbookError> {
        while self.next_node(element)?.is_some() {}
        Ok(())
    }

    /// The depth of the element that holds the last text, or of the last element.
    pub(super) fn depth(&self) -> usize {
        self.depth
    }

    fn read(&mut self) -> Result<Option<XmlNode<'a>>, WorkbookError> {
        let text = match self.reader.read_event()? {
            Event::Start(start) => {
                self.depth += 1;
                let depth = self.depth;
                return Ok(Some(XmlNode::Element(XmlElement { start, depth })));
            }
            Event::End(_) => {
                self.depth = self.depth.saturating_sub(1);
                return Ok(None);
            }
            Event::Text(text) => text.xml10_content(),
            Event::CData(text) => text.xml10_content(),
            Event::GeneralRef(entity) => match entity.resolve_char_ref()? {
                Some(character) => character.to_string().into(),
                None => resolve_xml_entity(&entity.xml10_content())
                    .ok_or(WorkbookError::Damaged)?
                    .into(),
            },
            Event::Eof => return Err(WorkbookError::Damaged),
            _ => return Ok(None),
        };
        Ok(Some(XmlNode::Text(text)))
    }
}

impl XmlElement<'_> {
    /// The name without its prefix.
    pub(super) fn name(&self) -> &str {
        self.start.local_name().into_inner()
    }

    /// The value of an attribute. A key without a prefix matches any prefix.
    pub(super) fn attribute(&self, key: &str) -> Option<Cow<'_, str>> {
        let mut attributes = self.start.attributes();
        let mut attributes = attributes.with_checks(false).map_while(Result::ok);
        let found =
            attributes.find(|it| it.key.as_ref() == key || it.key.local_name().as_ref() == key)?;
        if !found.value.contains('&') {
            return Some(found.value);
        }
        Some(unescape(&found.value).ok()?.into_owned().into())
    }

    pub(super) fn parsed<T: FromStr>(&self, key: &str) -> Result<Option<T>, WorkbookError> {
        let parse = |text: Cow<str>| text.trim().parse().map_err(|_| WorkbookError::Damaged);
        self.attribute(key).map(parse).transpose()
    }

    pub(super) fn flag(&self, key: &str) -> Option<bool> {
        Some(matches!(&*self.attribute(key)?, "1" | "true"))
    }
}
