<!-- Has Quarkus index this jar, and so find its beans. -->
<beans xmlns="https://jakarta.ee/xml/ns/jakartaee"/>
