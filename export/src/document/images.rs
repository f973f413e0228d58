//! Finds the images that a notebook names.

use super::Image;
use super::reader::excerpt;
use crate::Setting;
use crate::paths::name_within;
use kasteleyn_session::notebook::Bundle;
use std::collections::BTreeMap;

pub(super) struct Images<'a> {
    setting: &'a Setting<'a>,
    /// The files that were found, by their address with its escapes undone.
    pub files: BTreeMap<String, Vec<u8>>,
}

impl<'a> Images<'a> {
    pub fn new(setting: &'a Setting<'a>) -> Self {
        Self { setting, files: BTreeMap::new() }
    }

    pub fn find(
        &mut self,
        address: &str,
        attachments: &Bundle,
        complaints: &mut Vec<String>,
    ) -> Result<Image, String> {
        if let Some(data) = address.strip_prefix("data:") {
            return Image::from_data(data);
        }
        let name = percent_encoding::percent_decode_str(address).decode_utf8_lossy();
        if let Some(key) = name.strip_prefix("attachment:") {
            let forms = attachments.get(key).or_else(|| attachments.get(&address[11..]));
            let image = forms.and_then(|forms| Image::in_bundle(forms.as_object()?));
            return image.unwrap_or_else(|| Err("the cell has no such attachment".into()));
        }
        if address.contains("://") || address.starts_with("//") {
            return Err("it is on the web, so save it beside the notebook".into());
        }
        // Jupyter's server passes over a query, which people add to make a browser reload.
        let bare = name.split(['?', '#']).next().unwrap_or_default();
        let (name, bytes) = [&name, bare]
            .into_iter()
            .find_map(|it| Some((it, self.read(it)?)))
            .ok_or("there is no such file")?;
        let image = Image::new(bytes)?;
        if name_within(&self.setting.folder.join(name), self.setting.folder).is_none() {
            complaints.push(format!(
                "the image {} is from outside the notebook's folder, and is published with it",
                excerpt(name)
            ));
        }
        self.files.insert(name.to_owned(), image.bytes.clone());
        Ok(image)
    }

    fn read(&self, name: &str) -> Option<Vec<u8>> {
        let path = self.setting.folder.join(name);
        match self.setting.files {
            Some(files) => files.get(&name_within(&path, self.setting.folder)?).cloned(),
            None => path.is_file().then(|| std::fs::read(path).ok())?,
        }
    }
}
