<?xml version="1.0" encoding="UTF-8"?>
<OpenSearchDescription xmlns="http://a9.com/-/spec/opensearch/1.1/">
  <ShortName>{{ about.title|truncate(16, end="…", leeway=0) }}</ShortName>
  <Description>Find a record by its words, or by a DOI, ARK, ISSN or other identifier.</Description>
  <InputEncoding>UTF-8</InputEncoding>
  <Url type="text/html" method="get" template="{{ here.origin }}{{ here.prefix }}/search?q={searchTerms}"/>
  <Url type="application/opensearchdescription+xml" rel="self" template="{{ here.origin }}{{ here.prefix }}/opensearch.xml"/>
</OpenSearchDescription>
