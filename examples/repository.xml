<?xml version="1.0" encoding="UTF-8"?>
<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">
  <responseDate>2024-03-01T09:00:00Z</responseDate>
  <request verb="ListRecords" metadataPrefix="oai_dc">https://repository.example/oai</request>
  <ListRecords>
    <record>
      <header>
        <identifier>oai:repository.example:17</identifier>
        <datestamp>2024-02-12</datestamp>
      </header>
      <metadata>
        <oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:dc="http://purl.org/dc/elements/1.1/">
          <dc:title>Cracked pots</dc:title>
          <dc:creator>Carberry, Josiah; https://orcid.org/0000-0002-1825-0097</dc:creator>
          <dc:creator>Ruiz, Ana</dc:creator>
          <dc:date>2008-08-13</dc:date>
          <dc:identifier>https://repository.example/items/17</dc:identifier>
          <dc:identifier>https://doi.org/10.5072/pots</dc:identifier>
          <dc:subject>Ceramics</dc:subject>
          <dc:rights>https://creativecommons.org/licenses/by/4.0/</dc:rights>
        </oai_dc:dc>
      </metadata>
    </record>
  </ListRecords>
</OAI-PMH>
